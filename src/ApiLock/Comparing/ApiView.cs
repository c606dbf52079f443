using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>One side of a comparison as a consumer sees it: an API, and the types of its dependencies.</summary>
internal sealed class ApiView(ApiModel api, ITypeCatalog catalog)
{
    private readonly Dictionary<string, TypeEntry?> _entries = [];
    private readonly Dictionary<string, string> _heritages = [];
    private readonly Dictionary<string, string> _firstHeirs = [];
    private readonly Dictionary<string, HashSet<int>> _exhausted = [];
    private readonly Dictionary<string, ClassLevel> _levels = [];
    private readonly Dictionary<(ImmutableStack<ClassLevel>, string), ImmutableStack<ClassLevel>> _chosenLevels = [];
    private readonly Dictionary<ClassLevel, Ancestry> _ancestries = [];
    private readonly Dictionary<string, List<Supertype>> _supertypes = [];
    private readonly Dictionary<string, Dictionary<string, string?>> _enums = [];

    public ApiModel Api => api;

    public ITypeCatalog Catalog => catalog;

    public Derivation Derivation => field ??= new Derivation(this);

    public SubclassRanges Ranges => field ??= new SubclassRanges(this);

    /// <inheritdoc cref="InterfaceRules.InferenceSources"/>
    public HashSet<string> InferenceSources => field ??= InterfaceRules.InferenceSources(api);

    public TypeEntry? Find(string id)
    {
        if (!_entries.TryGetValue(id, out var entry))
        {
            entry = api.FindType(id) is { } type ? Describe(type) : catalog.Find(id);
            _entries.Add(id, entry);
        }

        return entry;
    }

    public bool IsValueType(string id) =>
        api.FindType(id) is { } type
            ? type.Kind is DeclarationKind.Struct or DeclarationKind.Enum
            : catalog.IsValueType(id);

    /// <summary>The members that the type itself declares with a name.</summary>
    public IEnumerable<Declaration> Declared(string typeId, string name) => Find(typeId)?.Members.Value[name] ?? [];

    /// <summary>
    /// The members with a name that the type inherits, nearest first. A class inherits none from its interfaces.
    /// </summary>
    public IEnumerable<Declaration> Inherited(Declaration type, string name)
    {
        var isInterface = type.Kind == DeclarationKind.Interface;
        var supertypes =
            type.Kind == DeclarationKind.Class
                ? LevelsDeclaring(type, name).Select(level => level.SeenFrom(Root(type.Id)))
                : SupertypesOf(type.Id);
        return supertypes
            .Where(supertype => supertype.IsInterface == isInterface)
            .SelectMany(supertype => supertype.MembersNamed(name));
    }

    /// <summary>Some of those. Each class of a chain is searched once, however many subclasses ask.</summary>
    /// <param name="type">The type.</param>
    /// <param name="name">The name of the members.</param>
    /// <param name="choice">A text that is equal for equal tests.</param>
    /// <param name="isChosen">Tests a member, whose type arguments may not be filled in.</param>
    public IEnumerable<Declaration> Inherited(
        Declaration type,
        string name,
        string choice,
        Func<Declaration, bool> isChosen
    )
    {
        ImmutableStack<ClassLevel> Chosen(ImmutableStack<ClassLevel> levels)
        {
            if (levels.IsEmpty)
            {
                return levels;
            }

            if (!_chosenLevels.TryGetValue((levels, choice), out var chosen))
            {
                var above = Chosen(levels.Pop(out var nearest));
                chosen = Declared(nearest.Id, name).Any(isChosen) ? above.Push(nearest) : above;
                _chosenLevels.Add((levels, choice), chosen);
            }

            return chosen;
        }

        var members =
            type.Kind == DeclarationKind.Class
                ? Chosen(LevelsDeclaring(type, name))
                    .SelectMany(level => level.SeenFrom(Root(type.Id)).MembersNamed(name))
                : Inherited(type, name);
        return members.Where(isChosen);
    }

    /// <summary>Whether the type inherits a member with a name.</summary>
    public bool Inherits(Declaration type, string name) =>
        type.Kind == DeclarationKind.Class ? InheritedNames(type).ContainsKey(name) : Inherited(type, name).Any();

    /// <summary>The names of the members that a class inherits.</summary>
    public ImmutableDictionary<string, ClassLevel.Namesakes> InheritedNames(Declaration type) =>
        LevelOf(BaseClassOf(type.Id)).Names;

    public ClassLevel LevelOf(string id) => LevelOf(id, subclasses: 0);

    /// <summary>Whether it is a class of the API with too many base classes to walk them for each use.</summary>
    public bool IsDeep(string id) => api.FindType(id)?.Kind == DeclarationKind.Class && LevelOf(id).IsDeep;

    /// <summary>The supertypes that the base lists name, directly or not.</summary>
    public Ancestry AncestryOf(string id) => AncestryOf(LevelOf(id));

    /// <inheritdoc cref="AncestryOf(string)"/>
    public Ancestry AncestryOf(TypeShape type) => AncestryOf(type.Name) with { Type = Instantiate(type) };

    /// <summary>The supertypes, nearest first, without those that come only through the base class.</summary>
    public IEnumerable<Supertype> ListedBy(ClassLevel level)
    {
        bool IsParent(Supertype supertype) => supertype.Type.Name == level.Parent?.Id;

        var root = Root(level.Id);
        var parent = DirectBases(root).Select(Instantiate).Where(IsParent);
        return parent.Concat(Walk(root, supertype => !IsParent(supertype)));
    }

    /// <summary>The supertypes that a type's own base list names.</summary>
    public List<TypeShape> BasesOf(TypeShape type) => [.. DirectBases(Instantiate(type))];

    /// <summary>The supertypes, nearest first, as far as they can be reached through chosen ones.</summary>
    public IEnumerable<Supertype> SupertypesOf(string id, Func<Supertype, bool> isChosen) => Walk(Root(id), isChosen);

    /// <summary>A short text that is equal for types that inherit the same members, so they can share work.</summary>
    public string HeritageOf(Declaration type)
    {
        if (!_heritages.TryGetValue(type.Id, out var heritage))
        {
            var isInterface = type.Kind == DeclarationKind.Interface;
            var entry = Find(type.Id);
            var bases = (entry?.Header.Bases ?? []).Where(direct =>
                isInterface || Find(direct.Name)?.Header.Kind != DeclarationKind.Interface
            );
            var parameters = (entry?.TypeParameters ?? []).Select(parameter =>
                $"{parameter.Name} {parameter.IsValueType}"
            );
            var baseList = string.Join(',', bases.Select(direct => direct.Text));
            var text = $"{type.Kind}<{string.Join(',', parameters)}> : {baseList}";
            _firstHeirs.TryAdd(text, type.Id);
            heritage = _firstHeirs[text];
            _heritages.Add(type.Id, heritage);
        }

        return heritage;
    }

    /// <summary>Every base class and interface of a type, nearest first.</summary>
    public IReadOnlyList<Supertype> SupertypesOf(string id)
    {
        if (!_supertypes.TryGetValue(id, out var supertypes))
        {
            supertypes = Find(id) is null ? [] : Collect(Root(id));
            _supertypes.Add(id, supertypes);
        }

        return supertypes;
    }

    /// <summary>Every base class and interface of a type that has type arguments.</summary>
    public IReadOnlyList<Supertype> SupertypesOf(TypeShape type) =>
        type.Arguments.Count == 0 ? SupertypesOf(type.Name) : Collect(Instantiate(type));

    /// <summary>Every supertype of a type. A deep class has too many, and gives only what a search finds.</summary>
    public IEnumerable<TypeShape> SupertypesAmong(TypeShape type, Func<Ancestry, IEnumerable<TypeShape>> search) =>
        IsDeep(type.Name) ? search(AncestryOf(type)) : SupertypesOf(type).Select(supertype => supertype.Type);

    /// <summary>Some supertypes of a type, among them all that the runtime takes for another type.</summary>
    public IEnumerable<TypeShape> SupertypesLike(TypeShape type, TypeShape other) =>
        SupertypesAmong(type, ancestry => ancestry.Like(other).Append(Root("object").Type));

    public string BaseClassOf(string id) =>
        Find(id)
            ?.Header.Bases.Select(direct => direct.Name)
            .FirstOrDefault(name => Find(name)?.Header.Kind == DeclarationKind.Class)
        ?? "object";

    /// <summary>The value of an enum's member, or null if there is no such member.</summary>
    public string? EnumValue(string id, string name)
    {
        if (!_enums.TryGetValue(id, out var values))
        {
            var members = Find(id) is { Header.Kind: DeclarationKind.Enum } type ? type.Members.Value : null;
            values = members?.ToDictionary(group => group.Key, group => group.First().Value) ?? [];
            _enums.Add(id, values);
        }

        return values.GetValueOrDefault(name);
    }

    private TypeEntry Describe(Declaration type)
    {
        var outer = api.FindType(type.Container) is null ? [] : Find(type.Container)!.TypeParameters;
        return new TypeEntry(
            type,
            [.. outer, .. type.TypeParameters],
            new(() => api.In(type.Id).ToLookup(member => member.Name))
        );
    }

    public Supertype Instantiate(TypeShape type)
    {
        var entry = Find(type.Name);
        var arguments = (entry?.TypeParameters ?? []).Zip(type.Arguments, ArgumentFor);
        return new Supertype(type, entry, TypeArguments.None.With(arguments));
    }

    private TypeArguments.Argument ArgumentFor(TypeParameter parameter, TypeShape argument) =>
        new(parameter.Name, argument.Text, DropsAnnotation: !parameter.IsValueType && IsValueType(argument.Name));

    /// <summary>A type whose arguments are its own parameters.</summary>
    public Supertype Root(string id) => new(new TypeShape(id, [], IsNullable: false, id), Find(id), TypeArguments.None);

    private ImmutableStack<ClassLevel> LevelsDeclaring(Declaration type, string name) =>
        InheritedNames(type).GetValueOrDefault(name)?.Levels ?? [];

    private ClassLevel LevelOf(string id, int subclasses)
    {
        Limits.CheckInheritance(subclasses - 1);
        if (!_levels.TryGetValue(id, out var level))
        {
            var parent = id == "object" ? null : LevelOf(BaseClassOf(id), subclasses + 1);
            level = new ClassLevel(this, id, parent);
            Limits.CheckInheritance(level.Depth - 1);
            _levels.Add(id, level);
        }

        return level;
    }

    private Ancestry AncestryOf(ClassLevel level)
    {
        if (!_ancestries.TryGetValue(level, out var ancestry))
        {
            var root = Root(level.Id);
            ancestry = level.Parent is null ? new Ancestry(root) : AncestryOf(level.Parent) with { Type = root };
            foreach (var (position, supertype) in ListedBy(level).Index())
            {
                ancestry = ancestry.With(supertype, level, position);
            }

            _ancestries.Add(level, ancestry);
        }

        return ancestry;
    }

    private IEnumerable<Supertype> Walk(Supertype root, Func<Supertype, bool> isChosen)
    {
        var visited = new HashSet<string>();
        var pending = new Queue<Supertype>([root]);
        while (pending.TryDequeue(out var current))
        {
            foreach (var (position, direct) in DirectBases(current).Index())
            {
                var supertype = visited.Add(direct.Text) ? Instantiate(direct) : null;
                if (supertype is null || !isChosen(supertype))
                {
                    continue;
                }

                Limits.CheckInheritance(visited.Count - 1);
                if (!ExhaustedBases(current.Type.Name).Contains(position))
                {
                    pending.Enqueue(supertype);
                }

                yield return supertype;
            }
        }
    }

    // The positions of the bases whose own bases the type lists too, as compilers do for interfaces.
    private HashSet<int> ExhaustedBases(string id)
    {
        if (_exhausted.TryGetValue(id, out var positions))
        {
            return positions;
        }

        positions = [];
        _exhausted.Add(id, positions);
        var bases = Find(id)?.Header.Bases ?? [];
        var listed = bases.Select(direct => direct.Text).ToHashSet();
        var exhausted = new HashSet<string>();

        // What a larger base lists in full needs no second look.
        var interfaces = bases.Select(Instantiate).Where(direct => direct.IsInterface);
        foreach (var direct in interfaces.OrderByDescending(direct => direct.Entry!.Header.Bases.Count))
        {
            if (exhausted.Contains(direct.Type.Text))
            {
                continue;
            }

            var above = DirectBases(direct).ToList();
            if (above.TrueForAll(one => listed.Contains(one.Text)))
            {
                exhausted.Add(direct.Type.Text);
                exhausted.UnionWith(ExhaustedBases(direct.Type.Name).Select(position => above[position].Text));
            }
        }

        positions.UnionWith(
            Enumerable.Range(0, bases.Count).Where(position => exhausted.Contains(bases[position].Text))
        );
        return positions;
    }

    private List<Supertype> Collect(Supertype root)
    {
        var found = Walk(root, _ => true).ToList();

        // No base list names these, so they come last.
        var kind = root.Entry?.Header.Kind;
        if (kind == DeclarationKind.Struct)
        {
            found.Add(Instantiate(TypeShape.Parse("System.ValueType")));
        }

        if (kind is DeclarationKind.Class or DeclarationKind.Struct && root.Type.Name != "object")
        {
            found.Add(Instantiate(TypeShape.Parse("object")));
        }

        return found;
    }

    private static IEnumerable<TypeShape> DirectBases(Supertype type) =>
        type.Entry is { Header: { Kind: not DeclarationKind.Enum } header }
            ? header.Bases.Select(type.Instantiate)
            : [];
}
