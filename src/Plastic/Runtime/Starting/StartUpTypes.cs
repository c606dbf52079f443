using Plastic.Embedding;
using Plastic.Model;

namespace Plastic.Starting;

/// <summary>
/// Answers planning's questions at start-up. The build's answers come first, since they show the classes as they were
/// before weaving. The running program answers a question that the build did not ask.
/// </summary>
internal sealed class StartUpTypes(BuildRecord record, Upgrade upgrade, TypeSearch search) : ITypeSource
{
    private ILookup<string, TypeFacts> RecordedByName =>
        field ??= record.Types.Types.Values.OfType<TypeFacts>().ToLookup(type => type.Name);

    public TypeFacts? Find(string name, string? assembly) =>
        record.Types.Types.TryGetValue(TypeResolver.KeyOf(name, assembly), out var recorded)
            ? recorded
            : FindRunning(name, assembly);

    public MemberFacts MembersOf(TypeFacts type)
    {
        if (!record.Types.Members.TryGetValue(type, out var recorded))
        {
            return RunningMembers(type);
        }

        return MayHaveGrown(type) ? Union(recorded, RunningMembers(type)) : recorded;
    }

    /// <summary>
    /// Format 1 has a field's usage only if a worker asked for it. Any other field counts as free to intercept: a
    /// worker that then does so gets the warning to build again, and that build knows.
    /// </summary>
    public FieldUsage UsageOf(TypeFacts type, FieldFacts field) =>
        record.Types.Usages.GetValueOrDefault(TypeResolver.KeyOf(type, field)) ?? new FieldUsage(null, null);

    private static MemberFacts Union(MemberFacts then, MemberFacts now) =>
        new(
            [.. then.Fields.UnionBy(now.Fields, found => found.StorageName)],
            [.. then.Methods, .. now.Methods.Where(method => !then.Methods.Any(method.HasSignatureOf))],
            [.. then.Groups, .. now.Groups.ExceptBy(then.Groups.Select(group => group.Name), group => group.Name)],
            [.. then.NestedTypes.Union(now.NestedTypes)]
        );

    private TypeFacts? FindRunning(string name, string? assembly)
    {
        // The build may have found the same type through another assembly's name.
        var recorded = RecordedByName[name];
        if (search.Find(name, assembly) is not { } running)
        {
            return recorded.FirstOrDefault();
        }

        var home = running.Assembly.GetName().Name;
        return recorded.FirstOrDefault(type => type.Assembly == home || AssemblyNames.IsFramework(type.Assembly))
            ?? ReflectedFacts.Header(running);
    }

    private MemberFacts RunningMembers(TypeFacts type) =>
        search.Find(type.Name, type.Assembly) is { } running
            ? ReflectedFacts.Members(running)
            : new MemberFacts([], [], [], []);

    /// <summary>
    /// Whether a newer worker may name members that the build did not see. The woven classes and their bases stay as
    /// they were, since the woven code was planned for those.
    /// </summary>
    private bool MayHaveGrown(TypeFacts type)
    {
        var isFixed =
            type.Assembly == upgrade.WovenAssembly
            || AssemblyNames.IsFramework(type.Assembly)
            || AssemblyNames.IsPlastic(type.Assembly);
        return !isFixed && upgrade.HasHappened && !IsWovenBase(type);
    }

    private bool IsWovenBase(TypeFacts type)
    {
        foreach (var recorded in record.Classes)
        {
            var current = Find(recorded.Type.Name, recorded.Type.Assembly);
            while (current?.Base is { } parent)
            {
                current = Find(parent.Name, parent.Assembly);
                if (type.Equals(current))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
