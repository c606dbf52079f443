namespace Plastic.Tool.Api.Model;

internal enum DeclarationKind
{
    /// <summary>Text that is not C#. It can only be compared as text.</summary>
    Unreadable,
    Class,
    Struct,
    Interface,
    Enum,
    Delegate,
    Constructor,
    Method,
    Property,
    Event,
    Field,
    EnumMember,
}

/// <summary>An argument of an attribute, as C# text. A positional one has no name.</summary>
internal sealed record AttributeArgument(string? Name, string Text);

/// <summary>One use of an attribute.</summary>
/// <param name="Target">"return", the keyword of an accessor, or empty.</param>
/// <param name="Name">The full name, without the Attribute suffix.</param>
/// <param name="Arguments">The positional arguments, then the named ones.</param>
internal sealed record AttributeUse(string Target, string Name, IReadOnlyList<AttributeArgument> Arguments);

internal sealed record TypeParameter(
    string Name,
    string Variance,
    IReadOnlyList<string> Constraints,
    IReadOnlyList<AttributeUse> Attributes
)
{
    public bool IsValueType => Constraints.Any(constraint => constraint is "struct" or "unmanaged");
}

internal sealed record Parameter(
    string Name,
    TypeShape Type,
    IReadOnlyList<string> Modifiers,
    string? Default,
    IReadOnlyList<AttributeUse> Attributes
)
{
    /// <summary>"ref", "out", "in", "ref readonly", or empty for a parameter passed by value.</summary>
    public string RefKind =>
        string.Join(' ', Modifiers.Where(modifier => modifier is "ref" or "out" or "in" or "readonly"));

    public bool IsParams => Modifiers.Contains("params") || HasAttribute(KnownAttributes.Compiler + "ParamCollection");

    /// <summary>Whether a call may omit it. A decimal or DateTime default is stored as an attribute.</summary>
    public bool IsOptional =>
        Default is not null
        || HasAttribute(KnownAttributes.Optional)
        || HasAttribute(KnownAttributes.Compiler + "DecimalConstant")
        || HasAttribute(KnownAttributes.Compiler + "DateTimeConstant");

    public bool HasAttribute(string name) => Attributes.Any(attribute => attribute.Name == name);
}

/// <summary>A property's "get", "set" or "init".</summary>
internal sealed record Accessor(string Name, bool IsProtected);

/// <summary>A type's header or a member, parsed from one line of C#.</summary>
/// <param name="Container">The <see cref="Id"/> of the enclosing type, or the namespace.</param>
/// <param name="Text">The declaration on one line, without a body.</param>
internal sealed record Declaration(string Container, string Text)
{
    /// <summary>The container of types in no namespace, and of facts about the whole assembly.</summary>
    public const string Global = "global";

    public const string IndexerName = "this[]";

    public DeclarationKind Kind { get; init; }

    public string Name { get; init; } = "";

    /// <summary>The text, with spacing, the spelling of numbers and modifiers that change nothing evened out.</summary>
    public string Canonical { get; init; } = Text;

    public IReadOnlyList<string> Modifiers { get; init; } = [];

    public IReadOnlyList<AttributeUse> Attributes { get; init; } = [];

    public IReadOnlyList<TypeParameter> TypeParameters { get; init; } = [];

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public IReadOnlyList<Accessor> Accessors { get; init; } = [];

    /// <summary>A type's base class and interfaces, or an enum's underlying type.</summary>
    public IReadOnlyList<TypeShape> Bases { get; init; } = [];

    /// <summary>The member's type or return type.</summary>
    public TypeShape? Type { get; init; }

    /// <summary>"ref", "ref readonly", or empty when <see cref="Type"/> is returned by value.</summary>
    public string RefKind { get; init; } = "";

    /// <summary>The value of a constant or an enum member.</summary>
    public string? Value { get; init; }

    /// <summary>Whether it was compiled without nullable annotations, so a missing <c>?</c> promises nothing.</summary>
    public bool IsOblivious { get; init; }

    /// <summary>Whether a dependency declares it, and the API has it only by inheritance.</summary>
    public bool IsFromDependency { get; init; }

    /// <summary>Where it stands in the baseline file.</summary>
    public int? Line { get; init; }

    /// <summary>The declaration as its own type has it, if this one has other types for type parameters.</summary>
    public Declaration? Original { get; init; }

    public bool IsType => Kind is >= DeclarationKind.Class and <= DeclarationKind.Delegate;

    public bool IsConversion => Name is "op_Implicit" or "op_Explicit" or "op_CheckedExplicit";

    public bool IsOperator =>
        (Name.StartsWith("operator ", StringComparison.Ordinal) || Name.StartsWith("op_", StringComparison.Ordinal))
        && !HasAttribute(KnownAttributes.NotAnOperator);

    /// <summary>Whether it is a method, a property or an event: a member that compiles to methods.</summary>
    public bool IsCallable => Kind is DeclarationKind.Method or DeclarationKind.Property or DeclarationKind.Event;

    /// <summary>Whether callers have its value compiled in. A decimal constant is stored as an attribute.</summary>
    public bool IsConstant => Has("const") || HasAttribute(KnownAttributes.Compiler + "DecimalConstant");

    /// <summary>Whether it overrides. An override with a covariant type is stored as a new virtual member.</summary>
    public bool IsOverride => Has("override") || HasAttribute(KnownAttributes.Compiler + "PreserveBaseOverrides");

    /// <summary>The full name, such as <c>Shop.Cart&lt;&gt;.Add</c>.</summary>
    public string Id
    {
        get
        {
            if (Kind == DeclarationKind.Unreadable)
            {
                return Container;
            }

            var name = TypeShape.Segment(Name, TypeParameters.Count);
            return Container == Global ? name : $"{Container}.{name}";
        }
    }

    /// <summary>Its container and its signature without any <c>?</c>, by which the trailer finds a line.</summary>
    public (string Container, string Signature) Place => (Container, Signature(type => type.Erased));

    public bool Has(string modifier) => Modifiers.Contains(modifier);

    public bool HasAttribute(string name) => Attributes.Any(attribute => attribute.Name == name);

    /// <summary>Whether a type mentions one of the declaration's own type parameters.</summary>
    public bool HasTypeParameterIn(TypeShape type) => TypeParameters.Any(variable => type.Mentions(variable.Name));

    /// <summary>Whether a call need name no type arguments, since each shows in one of these parameters.</summary>
    public bool IsInferredFrom(IEnumerable<Parameter> parameters) =>
        TypeParameters.All(variable => parameters.Any(parameter => parameter.Type.Mentions(variable.Name)));

    /// <summary>Whether it is the assembly's own, and its container or <see cref="Global"/> is in the set.</summary>
    public bool IsIn(IReadOnlySet<string> containers) =>
        !IsFromDependency && (containers.Contains(Global) || containers.Contains(Container));

    /// <summary>Whether it is abstract. In an interface, no modifier says so.</summary>
    public bool IsAbstract(bool inInterface)
    {
        if (!IsCallable)
        {
            return false;
        }

        var hasBody = Has("virtual") || Has("sealed") || Has("static");
        return Has("abstract") || (inInterface && !hasBody);
    }

    /// <summary>What tells it from its overloads, given a way to name types.</summary>
    public string Signature(Func<TypeShape, string> nameOf)
    {
        if (IsType)
        {
            return Id;
        }

        if (Kind == DeclarationKind.Unreadable)
        {
            return $"{Container} {Text}";
        }

        var parameters = Parameters.Select(parameter => nameOf(parameter.Type) + (parameter.RefKind == "" ? "" : "&"));
        var result = IsConversion && Type is not null ? nameOf(Type) : "";
        return $"{Kind} {TypeShape.Segment(Name, TypeParameters.Count)}({string.Join(", ", parameters)}){result}";
    }
}
