using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>The names in use in one class and its bases.</summary>
internal sealed class MemberNames(Planner planner, ClassPlan plan, MemberNames? inherited)
{
    private readonly HashSet<string> _reserved = [];

    private HashSet<string> Declared =>
        field ??= [.. planner.Resolver.Lineage(plan.Type.Self).Select(planner.Resolver.Require).SelectMany(NamesIn)];

    /// <summary>Whether a member has the name. A name that is only reserved does not count.</summary>
    public bool IsMember(string name) => Declared.Contains(name) || IsIntroduced(plan, name);

    /// <summary>
    /// Takes the suggested name, or else the first free one of <c>name_0</c>, <c>name_1</c> and so on.
    /// </summary>
    public string Reserve(string suggested)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(suggested);
        var className = plan.Type.Name[(plan.Type.Name.LastIndexOfAny(['.', '+']) + 1)..];
        var stem = CSharpWords.ToIdentifier(suggested);
        var name = stem;
        for (var i = 0; IsMember(name) || IsReserved(name) || name == className; i++)
        {
            name = $"{stem}_{i}";
        }

        _reserved.Add(name);
        return name;
    }

    private static bool IsIntroduced(ClassPlan? plan, string name)
    {
        if (plan is null)
        {
            return false;
        }

        return plan.Fields.Exists(field => field.Facts.Name == name)
            || plan.Methods.Exists(method => method.Facts.Name == name)
            || plan.Groups.Exists(group => group.Name == name)
            || IsIntroduced(plan.Base, name);
    }

    private bool IsReserved(string name) => _reserved.Contains(name) || inherited?.IsReserved(name) == true;

    private IEnumerable<string> NamesIn(TypeFacts type)
    {
        var members = planner.Resolver.MembersOf(type);
        return members
            .Fields.Select(field => field.Name)
            .Concat(members.Methods.Select(method => method.Name))
            .Concat(members.Groups.Select(group => group.Name))
            .Concat(members.NestedTypes)
            .Concat(type == plan.Type ? type.TypeParameters.Select(parameter => parameter.Name) : []);
    }

    /// <summary>
    /// The key of a member whose real name may differ from the suggested one: <c>+count#0</c> for the first that
    /// was suggested as <c>count</c>, <c>+count#1</c> for the second.
    /// </summary>
    public static string NextKey(string suggestedName, IEnumerable<string> usedKeys)
    {
        var prefix = $"+{suggestedName}#";
        return prefix + usedKeys.Count(key => key.StartsWith(prefix, StringComparison.Ordinal));
    }
}
