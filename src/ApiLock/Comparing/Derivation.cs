using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Works out which of an API's types other assemblies can derive from, directly or through a subclass.
/// </summary>
internal sealed class Derivation
{
    private readonly ApiView _view;
    private readonly HashSet<string> _extensible = [];

    // For each type, those of itself and its subtypes whose abstract members another assembly can supply.
    private readonly Dictionary<string, List<Declaration>> _implementable = [];

    public Derivation(ApiView view)
    {
        _view = view;
        foreach (var type in view.Api.Declarations.Where(IsOpen))
        {
            var isAbstract = type.Kind == DeclarationKind.Interface || type.Has("abstract");
            var isImplementable = isAbstract && !HasInternalAbstractMember(type);
            foreach (var id in WithAncestors(type))
            {
                _extensible.Add(id);
                if (isImplementable)
                {
                    _implementable.TryAdd(id, []);
                    _implementable[id].Add(type);
                }
            }
        }
    }

    public bool CanBeExtended(Declaration type) => _extensible.Contains(type.Id);

    /// <summary>The type and its subtypes, as far as another assembly can supply their abstract members.</summary>
    public IReadOnlyList<Declaration> ImplementableThrough(Declaration type) =>
        _implementable.GetValueOrDefault(type.Id) ?? [];

    /// <summary>Whether the type has or inherits an abstract member that other assemblies cannot see.</summary>
    public bool HasInternalAbstractMember(Declaration type)
    {
        var api = _view.Api;
        if (api.HasFact(type.Id, Fact.InternalAbstract))
        {
            return true;
        }

        if (api.Format >= BaselineFormat.Second)
        {
            return false;
        }

        // Format 1 marks only the type that declares such a member. Whether it is overridden is taken to be as it is
        // now.
        bool DeclaresOne(string id) =>
            api.FindType(id) is null
                ? _view.Catalog.HasInternalAbstractMember(id)
                : api.HasFact(id, Fact.InternalAbstract);

        return _view.Catalog.HasInternalAbstractMember(type.Id) && WithAncestors(type).Any(DeclaresOne);
    }

    private bool IsOpen(Declaration type) =>
        type switch
        {
            { IsFromDependency: true } => false,
            { Kind: DeclarationKind.Interface } => true,
            { Kind: DeclarationKind.Class } => !type.Has("sealed") && !type.Has("static") && HasConstructor(type),
            _ => false,
        };

    // A record that is not sealed has a protected copy constructor, which no baseline lists.
    private bool HasConstructor(Declaration type) =>
        type.Has("record") || _view.Api.In(type.Id).Any(member => member.Kind == DeclarationKind.Constructor);

    // The type, then its base classes or base interfaces, up to the first that the API does not declare.
    private HashSet<string> WithAncestors(Declaration type)
    {
        HashSet<string> ids = [type.Id];
        var pending = new Stack<Declaration>([type]);
        while (pending.TryPop(out var current))
        {
            foreach (var id in current.Bases.Select(direct => direct.Name))
            {
                var declared = _view.Api.FindType(id);
                var isAncestor = declared is null || declared.Kind == type.Kind;
                if (isAncestor && ids.Add(id) && declared is not null)
                {
                    pending.Push(declared);
                }
            }
        }

        return ids;
    }
}
