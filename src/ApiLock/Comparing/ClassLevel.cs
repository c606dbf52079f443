using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// A type in its chain of base classes. What is known of a chain is kept as its classes declare it, so all subclasses
/// share it whatever their type arguments are. <see cref="SeenFrom"/> fills those in for what a search has found.
/// </summary>
internal sealed class ClassLevel
{
    // Up to this many base classes, walking them costs less than an index.
    private const int ShortChain = 12;

    private readonly ApiView _side;
    private readonly Step? _toParent;

    // Leaps span 1, 3, 7, 15 or more levels, so a few of them reach any base class.
    private readonly Step? _leap;

    public ClassLevel(ApiView side, string id, ClassLevel? parent)
    {
        _side = side;
        Id = id;
        Entry = side.Find(id);
        if (parent is null)
        {
            return;
        }

        Depth = parent.Depth + 1;
        var listed = Entry?.Header.Bases.FirstOrDefault(direct => direct.Name == parent.Id);
        var type = listed ?? new TypeShape(parent.Id, [], IsNullable: false, parent.Id);
        _toParent = new Step(parent, new(type), KeepsParameters(type, parent));
        _leap = LosesStructConstraint(type, parent) ? null : Leap(_toParent);
    }

    public string Id { get; }

    public TypeEntry? Entry { get; }

    /// <summary>The base class. Only <c>object</c> has none.</summary>
    public ClassLevel? Parent => _toParent?.To;

    /// <summary>The number of its base classes.</summary>
    public int Depth { get; }

    public bool IsDeep => Depth > ShortChain;

    public IReadOnlyList<TypeParameter> TypeParameters => Entry?.TypeParameters ?? [];

    /// <summary>The names that it declares or inherits. The table shares its memory with that of the base.</summary>
    public ImmutableDictionary<string, Namesakes> Names => field ??= CollectNames();

    /// <summary>The <see cref="AttributeUsageAttribute"/> that it has or inherits.</summary>
    public AttributeUse? Usage =>
        field ??= Entry?.Header.Attributes.FirstOrDefault(use => use.Name == AttributeRules.Usage) ?? Parent?.Usage;

    /// <summary>Whether a type that it names depends on its type arguments.</summary>
    public bool IsOpen(TypeShape type) => TypeParameters.Any(parameter => type.Mentions(parameter.Name));

    /// <summary>This class with the type arguments that a subclass gives it.</summary>
    public Supertype SeenFrom(Supertype subclass)
    {
        var current = subclass;
        var level = _side.LevelOf(subclass.Type.Name);
        while (level.Depth > Depth)
        {
            var step = level._leap is { } leap && leap.To.Depth >= Depth ? leap : level._toParent!;
            level = step.To;
            if (level == this || (!step.KeepsParameters && TypeParameters.Count > 0))
            {
                current = _side.Instantiate(current.Instantiate(step.Type.Value));
            }
        }

        return current;
    }

    private Step Leap(Step toParent)
    {
        var parent = toParent.To;
        if (parent._leap is not { To._leap: { } second } first)
        {
            return toParent;
        }

        if (parent.Depth - first.To.Depth != first.To.Depth - second.To.Depth)
        {
            return toParent;
        }

        Step[] steps = [toParent, first, second];
        var type = new Lazy<TypeShape>(() =>
            steps.Select(step => step.Type.Value).Aggregate((near, far) => _side.Instantiate(near).Instantiate(far))
        );
        return new Step(second.To, type, steps.All(step => step.KeepsParameters));
    }

    private bool KeepsParameters(TypeShape type, ClassLevel parent) =>
        TypeParameters.Select(own => own.Name).SequenceEqual(type.Arguments.Select(argument => argument.Text))
        && TypeParameters
            .Select(own => (own.Name, own.IsValueType))
            .SequenceEqual(parent.TypeParameters.Select(inherited => (inherited.Name, inherited.IsValueType)));

    // "T?" means something else on each side of such a step, so no leap may span it.
    private bool LosesStructConstraint(TypeShape type, ClassLevel parent) =>
        parent
            .TypeParameters.Zip(type.Arguments)
            .Where(pair => !pair.First.IsValueType)
            .Any(pair => TypeParameters.Any(own => own.IsValueType && own.Name == pair.Second.Name));

    private ImmutableDictionary<string, Namesakes> CollectNames()
    {
        var names = (Parent?.Names ?? ImmutableDictionary<string, Namesakes>.Empty).ToBuilder();
        foreach (var members in Entry?.Members.Value.AsEnumerable() ?? [])
        {
            var inherited = names.GetValueOrDefault(members.Key) ?? new Namesakes([], []);
            var kinds = members
                .Where(member => member.Kind != DeclarationKind.Constructor)
                .Concat(inherited.Kinds)
                .DistinctBy(member => (member.Kind, member.TypeParameters.Count));
            names[members.Key] = new Namesakes(inherited.Levels.Push(this), [.. kinds]);
        }

        return names.ToImmutable();
    }

    /// <summary>The members of a chain that have one name.</summary>
    /// <param name="Levels">The classes that declare them, nearest first.</param>
    /// <param name="Kinds">The nearest of each kind and number of type parameters.</param>
    internal sealed record Namesakes(ImmutableStack<ClassLevel> Levels, List<Declaration> Kinds);

    /// <param name="To">A base class.</param>
    /// <param name="Type">That class, in terms of the type parameters of the class that the step starts at.</param>
    /// <param name="KeepsParameters">Whether both have the same type parameters, passed on as they are.</param>
    private sealed record Step(ClassLevel To, Lazy<TypeShape> Type, bool KeepsParameters);
}
