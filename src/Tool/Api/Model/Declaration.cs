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

/// <summary>One use of an attribute. The target is "return", "get", "set" or empty, and the name has no Attribute suffix.</summary>
internal sealed record AttributeUse(string Target, string Name, string Arguments);

internal sealed record TypeParameter(
    string Name,
    string Variance,
    IReadOnlyList<string> Constraints,
    IReadOnlyList<AttributeUse> Attributes
);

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

    /// <summary>Whether it was compiled without nullable annotations, so that a missing <c>?</c> promises nothing.</summary>
    public bool IsOblivious { get; init; }

    /// <summary>Where it stands in the baseline file.</summary>
    public int? Line { get; init; }

    public bool IsType => Kind is >= DeclarationKind.Class and <= DeclarationKind.Delegate;

    public bool IsConversion => Name is "op_Implicit" or "op_Explicit" or "op_CheckedExplicit";

    /// <summary>The full name, such as <c>Shop.Cart&lt;&gt;.Add</c>.</summary>
    public string Id =>
        Kind == DeclarationKind.Unreadable
            ? Container
            : (Container == Global ? "" : Container + ".") + TypeShape.Segment(Name, TypeParameters.Count);

    public bool Has(string modifier) => Modifiers.Contains(modifier);

    /// <summary>What tells it from its overloads, given a way to name types.</summary>
    public string Signature(Func<TypeShape, string> name) =>
        IsType ? Id
        : Kind == DeclarationKind.Unreadable ? $"{Container} {Text}"
        : $"{Kind} {TypeShape.Segment(Name, TypeParameters.Count)}"
            + $"({string.Join(", ", Parameters.Select(parameter => name(parameter.Type) + (parameter.RefKind == "" ? "" : "&")))})"
            + (IsConversion ? name(Type!) : "");
}
