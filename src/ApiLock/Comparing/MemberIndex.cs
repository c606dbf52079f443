using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members that a type has or inherits by their signatures, so that no rule searches a list of overloads.
/// Where several have one signature, the nearest comes first.
/// </summary>
internal sealed class MemberIndex
{
    private readonly Dictionary<(string Index, string Type, string Name), ILookup<string, Declaration>> _indexes = [];
    private readonly Dictionary<ApiView, ClassSignatures> _signatures = [];

    public IEnumerable<Declaration> InheritedBefore(Declaration type, string name, string key, Scope scope) =>
        Inherited(scope.Before, type, name, key, scope);

    public IEnumerable<Declaration> InheritedNow(Declaration type, string name, string key, Scope scope) =>
        Inherited(scope.After, type, name, key, scope);

    public IEnumerable<Declaration> DeclaredBefore(Declaration type, string name, string key, Scope scope) =>
        Get(nameof(DeclaredBefore), type.Id, name, () => scope.Before.Declared(type.Id, name).ToLookup(scope.OldKey))[
            key
        ];

    /// <summary>The member with a signature that a class now inherits, or the one that this overrides.</summary>
    public Declaration? FirstDeclaredNow(Declaration type, string name, string key, Scope scope)
    {
        var inherited = SignaturesOf(scope.After, scope)
            .Inherited(scope.After.LevelOf(type.Id), name, key, scope.NewKey);
        return inherited.FirstOrDefault().Member?.FirstDeclared.SeenFrom(scope.After.Root(type.Id));
    }

    /// <summary>The members with a signature that a supertype now declares.</summary>
    public IEnumerable<Declaration> DeclaredBy(Supertype type, string name, string key, Scope scope) =>
        Get(nameof(DeclaredBy), type.Type.Text, name, () => type.MembersNamed(name).ToLookup(scope.NewKey))[key];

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
        if (type.Kind == DeclarationKind.Class)
        {
            return scope.Before.InheritedNames(type).GetValueOrDefault(name)?.Kinds ?? [];
        }

        var kinds = Get(nameof(KindsInheritedBefore), scope.Before.HeritageOf(type), name, () =>
            scope.Before.Inherited(type, name).ToLookup(KindOf)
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

    public ClassSignatures SignaturesOf(ApiView side, Scope scope)
    {
        if (!_signatures.TryGetValue(side, out var signatures))
        {
            signatures = new ClassSignatures(side, scope.Root);
            _signatures.Add(side, signatures);
        }

        return signatures;
    }

    // An override may declare just one of a property's accessors; the others come from further up.
    private static Declaration WithAllAccessors(Declaration seen, ClassMember member) =>
        seen is { Kind: DeclarationKind.Property, IsOverride: true }
            ? seen with
            {
                Accessors = member.Accessors,
            }
            : seen;

    private static string KindOf(Declaration member) => $"{member.Kind} {member.TypeParameters.Count}";

    // A signature has the type parameters' new names, so it depends on both sides.
    private static string Heritages(Declaration type, Scope scope) =>
        $"{scope.Before.HeritageOf(type)} {scope.After.HeritageOf(type)}";

    private IEnumerable<Declaration> Inherited(ApiView side, Declaration type, string name, string key, Scope scope)
    {
        var isBefore = side == scope.Before;
        var index = isBefore ? nameof(InheritedBefore) : nameof(InheritedNow);
        Func<Declaration, string> keyOf = isBefore ? scope.OldKey : scope.NewKey;
        if (side.Find(type.Id)?.Header.Kind != DeclarationKind.Class)
        {
            return Get(index, Heritages(type, scope), name, () => side.Inherited(type, name).ToLookup(keyOf))[key];
        }

        return SignaturesOf(side, scope)
            .Inherited(side.LevelOf(type.Id), name, key, keyOf)
            .Select(found => WithAllAccessors(found.Seen, found.Member));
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
