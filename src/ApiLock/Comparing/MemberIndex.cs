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
    private readonly Dictionary<(ApiView Side, string Type, string Name), GenericOverloads> _overloads = [];

    public IEnumerable<Declaration> InheritedBefore(Declaration type, string name, string key, Scope scope) =>
        Inherited(scope.Before, type, name, key, scope);

    public IEnumerable<Declaration> InheritedNow(Declaration type, string name, string key, Scope scope) =>
        Inherited(scope.After, type, name, key, scope);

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
            KindsAbove(type, name, scope).ToLookup(KindOf)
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

    private static string KindOf(Declaration member) => $"{member.Kind} {member.TypeParameters.Count}";

    // A signature has the type parameters' new names, so it depends on both sides.
    private static string Heritages(Declaration type, Scope scope) =>
        $"{scope.Before.HeritageOf(type)} {scope.After.HeritageOf(type)}";

    // A class asks its base, so a chain of classes is walked once for each name.
    private IEnumerable<Declaration> KindsAbove(Declaration type, string name, Scope scope)
    {
        var side = scope.Before;
        var id = side.BaseClassOf(type.Id);
        var isSubclass = type.Kind == DeclarationKind.Class && id != "object";
        if (!isSubclass || !side.Inherits(type, name) || side.Find(id) is not { } parent)
        {
            return side.Inherited(type, name);
        }

        var declared = Get(nameof(KindsAbove), id, name, () =>
            side.Declared(id, name).Where(member => member.Kind != DeclarationKind.Constructor).ToLookup(KindOf)
        );
        return declared.Select(kind => kind.First()).Concat(KindsInheritedBefore(parent.Header, name, scope));
    }

    private IEnumerable<Declaration> Inherited(ApiView side, Declaration type, string name, string key, Scope scope)
    {
        var isBefore = side == scope.Before;
        var index = isBefore ? nameof(InheritedBefore) : nameof(InheritedNow);
        Func<Declaration, string> keyOf = isBefore ? scope.OldKey : scope.NewKey;
        if (side.Find(type.Id)?.Header.Kind != DeclarationKind.Class)
        {
            return Get(index, Heritages(type, scope), name, () => side.Inherited(type, name).ToLookup(keyOf))[key];
        }

        // Beyond the tables, each class is indexed when a search gets to it. Most end at the first.
        IEnumerable<Declaration> Above(Declaration? rest) =>
            from level in rest is null ? [] : side.BasesDeclaring(rest, name)
            let overloads = OverloadsOf(side, level, name)
            from word in overloads.WordsIn(key)
            from member in Get(index, $"{Heritages(rest!, scope)} {level.Type.Text} {word}", name, () =>
                overloads.FiledUnder(word).Select(level.Instantiate).ToLookup(keyOf)
            )[key]
            select member;

        // The tables spell type parameters as their own side does.
        if (isBefore && !scope.Renames.ChangesNothing)
        {
            return Above(type);
        }

        var table = TablesOf(side, scope).InheritedBy(type);
        return table[key].Members.Concat(Above(table.Rest));
    }

    private GenericOverloads OverloadsOf(ApiView side, Supertype level, string name)
    {
        if (!_overloads.TryGetValue((side, level.Type.Name, name), out var overloads))
        {
            overloads = new GenericOverloads(level.Entry!, name);
            _overloads.Add((side, level.Type.Name, name), overloads);
        }

        return overloads;
    }

    private ClassTables TablesOf(ApiView side, Scope scope)
    {
        if (!_tables.TryGetValue(side, out var tables))
        {
            var root = new Scope(scope.Before, scope.After);
            tables = new ClassTables(side, root, (member, inner) => [inner.NewKey(member)]);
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
