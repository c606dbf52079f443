using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Where a declaration stands: both APIs, the type around it, and the type parameters that it can use.
/// </summary>
internal sealed record Scope(ApiView Before, ApiView After)
{
    /// <summary>The enclosing type as the baseline has it, or null in a namespace.</summary>
    public Declaration? Owner { get; init; }

    /// <summary>The new name of each of the baseline's type parameters. Only their positions matter.</summary>
    public TypeArguments Renames { get; private init; } = TypeArguments.None;

    /// <summary>The baseline's platform attributes of the assembly, and of each type around the declaration.</summary>
    public IReadOnlyList<IReadOnlyList<AttributeUse>> OuterPlatforms { get; init; } = [];

    /// <summary>Whether a program written against the baseline can have derived from the enclosing type.</summary>
    public bool IsExtended => Owner is not null && Before.Derivation.CanBeExtended(Owner);

    /// <summary>Whether such a program has to supply the enclosing type's abstract members.</summary>
    public bool IsImplemented => Owner is not null && Before.Derivation.CanBeImplemented(Owner);

    /// <summary>Whether such a program can create the enclosing type or a subclass of it.</summary>
    public bool IsCreated => Owner is not null && Before.Derivation.CanBeCreated(Owner);

    /// <summary>Shared by all the scopes of one comparison.</summary>
    public Ambiguities Ambiguities { get; } = new();

    /// <summary>Shared by all the scopes of one comparison.</summary>
    public InheritedOverloads InheritedOverloads { get; } = new();

    /// <summary>Shared by all the scopes of one comparison.</summary>
    public ShadowedExtensions ShadowedExtensions { get; } = new();

    /// <summary>Shared by all the scopes of one comparison.</summary>
    public MemberIndex Members { get; } = new();

    /// <summary>Shared by all the scopes of one comparison.</summary>
    public GainedMembers Gained { get; } = new();

    /// <summary>Shared by all the scopes of one comparison.</summary>
    public ComparisonBudget Budget { get; } =
        new(Limits.SharedSteps + ((long)Limits.SharedStepsPerDeclaration * After.Api.Declarations.Count));

    /// <summary>The same comparison, outside all types.</summary>
    public Scope Root => this with { Owner = null, Renames = TypeArguments.None, TypeParameters = [] };

    public bool InInterface => Owner?.Kind == DeclarationKind.Interface;

    // Shared by all the scopes of one comparison.
    private AbstractMembers AbstractMembers { get; } = new();

    private IReadOnlyList<TypeParameter> TypeParameters { get; init; } = [];

    public bool IsAbstract(Declaration member) => member.IsAbstract(InInterface);

    public bool IsVirtual(Declaration member) =>
        IsAbstract(member) || member.Has("virtual") || (member.Has("override") && !member.Has("sealed"));

    /// <summary>Whether other programs have methods that must match the declaration's signature.</summary>
    public bool IsOverridden(Declaration member) =>
        member.Kind == DeclarationKind.Delegate || (IsVirtual(member) && IsExtended);

    /// <summary>
    /// Whether an existing program would have to supply a member of the enclosing type that is now abstract.
    /// </summary>
    public bool MustBeSupplied(Declaration member) =>
        Owner is not null && IsAbstract(member) && AbstractMembers.IsOwed(member, this);

    /// <summary>Adds the type parameters of a declaration that both sides have.</summary>
    public Scope With(Declaration before, Declaration after)
    {
        if (after.TypeParameters.Count == 0)
        {
            return this;
        }

        var renames = before.TypeParameters.Zip(after.TypeParameters, (old, current) =>
            new TypeArguments.Argument(old.Name, current.Name)
        );
        return this with
        {
            Renames = Renames.With(renames),
            TypeParameters = [.. after.TypeParameters, .. TypeParameters],
        };
    }

    /// <summary>The scope of a type's members.</summary>
    public Scope Inside(Declaration before, Declaration after) =>
        With(before, after) with
        {
            Owner = before,
            OuterPlatforms = [.. OuterPlatforms, PlatformRules.Among(before.Attributes)],
        };

    public TypeParameter? FindTypeParameter(string name) =>
        TypeParameters.FirstOrDefault(parameter => parameter.Name == name);

    public bool IsValueType(string name) =>
        FindTypeParameter(name)?.IsValueType ?? (After.IsValueType(name) || Before.IsValueType(name));

    /// <summary>A name for the type that the runtime sees.</summary>
    public string Identity(TypeShape type) => type.Identity(IsValueType, WithoutDynamic);

    /// <summary>What tells a declaration of the baseline from its overloads, in terms that both sides share.</summary>
    public string OldKey(Declaration before)
    {
        // The method's own type parameters hide those of the types around it.
        return NewKey(before.Substitute(With(before, before).Renames));
    }

    /// <summary>What tells a declaration of the assembly from its overloads, in terms that both sides share.</summary>
    public string NewKey(Declaration after)
    {
        var inner = this with { TypeParameters = [.. after.TypeParameters, .. TypeParameters] };
        var ownNames = after.TypeParameters.Select(parameter => parameter.Name).ToList();
        string ByPosition(string name) =>
            ownNames.Contains(name) ? $"!!{ownNames.IndexOf(name)}" : WithoutDynamic(name);

        return after.Signature(type => type.Identity(inner.IsValueType, ByPosition));
    }

    /// <summary>
    /// Whether a value of one type is also one of another, without a user-defined or numeric conversion.
    /// </summary>
    public bool IsSubtype(TypeShape type, TypeShape other)
    {
        var identity = Identity(other);
        return identity == "object"
            || Identity(type) == identity
            || After.SupertypesLike(type, other).Any(supertype => Identity(supertype) == identity);
    }

    public static string WithoutDynamic(string name) => name == "dynamic" ? "object" : name;
}
