using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members that a type has or inherits by their signatures, so that no rule searches a list of overloads.
/// Where several have one signature, the nearest comes first.
/// </summary>
internal sealed class MemberIndex
{
    private readonly Dictionary<(string Index, string Type, string Name), ILookup<string, Declaration>> _indexes = [];
    private readonly Dictionary<ApiView, ClassTables> _tables = [];

    public IEnumerable<Declaration> InheritedBefore(Declaration type, string name, string key, Scope scope) =>
        TablesOf(scope.Before, scope).Inherited(type, key)
        ?? Get(nameof(InheritedBefore), Heritages(type, scope), name, () =>
            scope.Before.Inherited(type, name).ToLookup(scope.OldKey)
        )[key];

    public IEnumerable<Declaration> InheritedNow(Declaration type, string name, string key, Scope scope) =>
        TablesOf(scope.After, scope).Inherited(type, key)
        ?? Get(nameof(InheritedNow), Heritages(type, scope), name, () =>
            scope.After.Inherited(type, name).ToLookup(scope.NewKey)
        )[key];

    public IEnumerable<Declaration> DeclaredBefore(Declaration type, string name, string key, Scope scope) =>
        Get(nameof(DeclaredBefore), type.Id, name, () => scope.Before.Declared(type.Id, name).ToLookup(scope.OldKey))[
            key
        ];

    /// <summary>The member that consumers of the type now reach, whether it declares or inherits it.</summary>
    public Declaration? VisibleNow(Declaration type, string name, string key, Scope scope)
    {
        var declared = Get(nameof(VisibleNow), type.Id, name, () =>
            scope.After.Declared(type.Id, name).ToLookup(scope.NewKey)
        );
        return declared[key].Concat(InheritedNow(type, name, key, scope)).FirstOrDefault();
    }

    /// <summary>One member of each kind and number of type parameters that the type inherited under a name.</summary>
    public IEnumerable<Declaration> KindsInheritedBefore(Declaration type, string name, Scope scope)
    {
        var kinds = Get(nameof(KindsInheritedBefore), scope.Before.HeritageOf(type), name, () =>
            scope.Before.Inherited(type, name).ToLookup(member => $"{member.Kind} {member.TypeParameters.Count}")
        );
        return kinds.Select(kind => kind.First());
    }

    /// <summary>The overloads that the type now declares under a name, by the calls that each takes.</summary>
    public ILookup<string, Declaration> CallsNow(
        Declaration type,
        string name,
        Scope scope,
        Func<Declaration, IEnumerable<string>> callsOf
    ) =>
        Get(nameof(CallsNow), type.Id, name, () =>
            scope
                .After.Declared(type.Id, name)
                .SelectMany(callsOf, (overload, call) => (overload, call))
                .ToLookup(pair => pair.call, pair => pair.overload)
        );

    // A signature has the type parameters' new names, so it depends on both sides.
    private static string Heritages(Declaration type, Scope scope) =>
        $"{scope.Before.HeritageOf(type)} {scope.After.HeritageOf(type)}";

    private ClassTables TablesOf(ApiView side, Scope scope)
    {
        if (!_tables.TryGetValue(side, out var tables))
        {
            tables = new ClassTables(side, new Scope(scope.Before, scope.After));
            _tables.Add(side, tables);
        }

        return tables;
    }

    private ILookup<string, Declaration> Get(
        string index,
        string type,
        string name,
        Func<ILookup<string, Declaration>> build
    )
    {
        if (!_indexes.TryGetValue((index, type, name), out var members))
        {
            members = build();
            _indexes.Add((index, type, name), members);
        }

        return members;
    }
}
