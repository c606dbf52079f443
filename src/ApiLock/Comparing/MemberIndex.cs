using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members that a type has or inherits by their signatures, so that no rule searches a list of overloads.
/// Where several have one signature, the nearest comes first.
/// </summary>
internal sealed class MemberIndex
{
    private readonly Dictionary<(string Index, string Type, string Name), ILookup<string, Declaration>> _indexes = [];

    public IEnumerable<Declaration> InheritedBefore(Declaration type, string name, string key, Scope scope) =>
        Get(nameof(InheritedBefore), type, name, () => scope.Before.Inherited(type, name).ToLookup(scope.OldKey))[key];

    public IEnumerable<Declaration> InheritedNow(Declaration type, string name, string key, Scope scope) =>
        Get(nameof(InheritedNow), type, name, () => scope.After.Inherited(type, name).ToLookup(scope.NewKey))[key];

    public IEnumerable<Declaration> DeclaredBefore(Declaration type, string name, string key, Scope scope) =>
        Get(nameof(DeclaredBefore), type, name, () => scope.Before.Declared(type.Id, name).ToLookup(scope.OldKey))[key];

    /// <summary>The member that consumers of the type now reach, whether it declares or inherits it.</summary>
    public Declaration? VisibleNow(Declaration type, string name, string key, Scope scope)
    {
        var declared = Get(nameof(VisibleNow), type, name, () =>
            scope.After.Declared(type.Id, name).ToLookup(scope.NewKey)
        );
        return declared[key].Concat(InheritedNow(type, name, key, scope)).FirstOrDefault();
    }

    /// <summary>One member of each kind and number of type parameters that the type inherited under a name.</summary>
    public IEnumerable<Declaration> KindsInheritedBefore(Declaration type, string name, Scope scope)
    {
        var kinds = Get(nameof(KindsInheritedBefore), type, name, () =>
            scope.Before.Inherited(type, name).ToLookup(member => $"{member.Kind} {member.TypeParameters.Count}")
        );
        return kinds.Select(kind => kind.First());
    }

    private ILookup<string, Declaration> Get(
        string index,
        Declaration type,
        string name,
        Func<ILookup<string, Declaration>> build
    )
    {
        if (!_indexes.TryGetValue((index, type.Id, name), out var members))
        {
            members = build();
            _indexes.Add((index, type.Id, name), members);
        }

        return members;
    }
}
