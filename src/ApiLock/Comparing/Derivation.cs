using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Works out which of an API's types other assemblies can derive from, directly or through a subclass.
/// </summary>
internal sealed class Derivation
{
    private readonly ApiView _view;
    private readonly Dictionary<string, bool> _implementable = [];
    private readonly HashSet<string> _extensible = [];
    private readonly HashSet<string> _created = [];

    // The types whose abstract members another assembly can supply, directly or through a subtype.
    private readonly HashSet<string> _implemented = [];
    private readonly ILookup<string, Declaration> _subtypes;

    public Derivation(ApiView view)
    {
        _view = view;
        var types = view.Api.Declarations.Where(declaration => declaration.IsType).ToList();
        _subtypes = types
            .SelectMany(Parents, (type, parent) => (type, parent))
            .ToLookup(link => link.parent, link => link.type);
        foreach (var type in types.Where(type => IsOpen(type) || HasPublicConstructor(type)))
        {
            AddWithAncestors(_created, type);
        }

        foreach (var type in types.Where(IsOpen))
        {
            AddWithAncestors(_extensible, type);
            if (IsImplementable(type))
            {
                AddWithAncestors(_implemented, type);
            }
        }
    }

    public bool CanBeExtended(Declaration type) => _extensible.Contains(type.Id);

    public bool CanBeCreated(Declaration type) => type.Kind == DeclarationKind.Struct || _created.Contains(type.Id);

    public bool CanBeImplemented(Declaration type) => _implemented.Contains(type.Id);

    /// <summary>The type, then its subtypes, as far as another assembly can supply their abstract members.</summary>
    /// <param name="type">The type.</param>
    /// <param name="isChosen">False for a type that is left out with its subtypes.</param>
    public IEnumerable<Declaration> ImplementableThrough(Declaration type, Func<Declaration, bool>? isChosen = null)
    {
        var visited = new HashSet<string>();
        var pending = new Stack<Declaration>([_view.Api.FindType(type.Id) ?? type]);
        while (pending.TryPop(out var current))
        {
            if (!CanBeImplemented(current) || !visited.Add(current.Id) || isChosen?.Invoke(current) == false)
            {
                continue;
            }

            if (IsImplementable(current))
            {
                yield return current;
            }

            foreach (var subtype in _subtypes[current.Id])
            {
                pending.Push(subtype);
            }
        }
    }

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

        return _view.Catalog.HasInternalAbstractMember(type.Id) && AddWithAncestors([], type).Any(DeclaresOne);
    }

    private bool IsImplementable(Declaration type)
    {
        if (!_implementable.TryGetValue(type.Id, out var isImplementable))
        {
            var isAbstract = type.Kind == DeclarationKind.Interface || type.Has("abstract");
            isImplementable = isAbstract && IsOpen(type) && !HasInternalAbstractMember(type);
            _implementable.Add(type.Id, isImplementable);
        }

        return isImplementable;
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

    private bool HasPublicConstructor(Declaration type) =>
        _view.Api.In(type.Id).Any(member => member.Kind == DeclarationKind.Constructor && member.Has("public"));

    // The base class of a class, or the base interfaces of an interface.
    private IEnumerable<string> Parents(Declaration type) =>
        type
            .Bases.Select(direct => direct.Name)
            .Where(id => _view.Api.FindType(id) is not { } declared || declared.Kind == type.Kind);

    // It stops at a type that the set already has, or that the API does not declare.
    private HashSet<string> AddWithAncestors(HashSet<string> ids, Declaration type)
    {
        var pending = new Stack<string>([type.Id]);
        while (pending.TryPop(out var id))
        {
            if (ids.Add(id) && _view.Api.FindType(id) is { } declared)
            {
                foreach (var parent in Parents(declared))
                {
                    pending.Push(parent);
                }
            }
        }

        return ids;
    }
}
