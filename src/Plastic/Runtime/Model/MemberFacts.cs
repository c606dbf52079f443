using System.Reflection;

namespace Plastic.Model;

/// <summary>How a parameter is passed. The numbers are stored in woven assemblies.</summary>
internal enum RefKind
{
    None = 0,
    Ref = 1,
    Out = 2,
    In = 3,
}

/// <summary>The members that a type declares.</summary>
internal sealed record MemberFacts(
    FieldFacts[] Fields,
    MethodFacts[] Methods,
    AccessorGroup[] Groups,
    string[] NestedTypes
);

/// <summary>
/// A field. <c>Name</c> is what users call it, which for an auto-property or a captured parameter is not
/// <c>StorageName</c>, its name in metadata.
/// </summary>
internal sealed record FieldFacts(
    string Name,
    string StorageName,
    FieldAttributes Flags,
    TypeRef Type,
    AttributeFacts[] Attributes,
    SourceLocation? Location
)
{
    public bool IsStatic => (Flags & FieldAttributes.Static) != 0;

    public bool IsConstant => (Flags & FieldAttributes.Literal) != 0;
}

/// <summary>
/// A property or an event, with the names of its accessors: get and set, or add and remove. In a record of format 1,
/// only a virtual property has <c>Attributes</c>.
/// </summary>
internal sealed record AccessorGroup(
    string Name,
    bool IsEvent,
    string? First,
    string? Second,
    AttributeFacts[] Attributes
);

internal sealed record ParameterFacts(string Name, TypeRef Type, RefKind RefKind, AttributeFacts[] Attributes)
{
    public string TypeName => Spell(Type, RefKind);

    public static string Spell(TypeRef type, RefKind kind) =>
        kind switch
        {
            RefKind.Out => "out " + type.Element,
            RefKind.In => "in " + type.Element,
            _ => type.ToString(),
        };
}

/// <summary>A method or constructor. <c>Token</c> is 0 for one that is introduced.</summary>
internal sealed record MethodFacts(string Name, MethodAttributes Flags, TypeRef ReturnType, ParameterFacts[] Parameters)
{
    /// <summary>The <see cref="Obstacle"/> of an extern method. Woven assemblies store this text.</summary>
    public const string Extern = "The method is extern, so it has no body.";

    public int Token { get; init; }

    public TypeParameterFacts[] TypeParameters { get; init; } = [];

    public AttributeFacts[] Attributes { get; init; } = [];

    /// <summary>For an accessor, the attributes of its property or event. A record of format 1 has none.</summary>
    public AttributeFacts[] GroupAttributes { get; init; } = [];

    public TypeRef[] Throws { get; init; } = [];

    /// <summary>The methods that this one implements explicitly, each as its type's and its own name.</summary>
    public string[] Implements { get; init; } = [];

    public bool ReturnsReadOnly { get; init; }

    public SourceLocation? Location { get; init; }

    /// <summary>Why its body cannot be wrapped; null if it can, or is only abstract.</summary>
    public string? Obstacle { get; init; }

    public bool IsStatic => (Flags & MethodAttributes.Static) != 0;

    public bool IsVirtual => (Flags & MethodAttributes.Virtual) != 0;

    public bool IsAbstract => (Flags & MethodAttributes.Abstract) != 0;

    public bool IsOverridable => IsVirtual && (Flags & MethodAttributes.Final) == 0;

    public bool IsOverride => IsVirtual && ((Flags & MethodAttributes.NewSlot) == 0 || IsCovariantOverride);

    // C# gives an override with a narrower return type a new slot, and marks it with this attribute.
    private bool IsCovariantOverride =>
        AttributeFacts.Has(Attributes, "System.Runtime.CompilerServices.PreserveBaseOverridesAttribute");

    public bool IsPrivate => Access == MethodAttributes.Private;

    public bool IsConstructor => Name is ".ctor" or ".cctor";

    /// <summary>
    /// The return type, without the modreq of an init accessor. C# refuses to call a method that has it.
    /// </summary>
    public TypeRef CallableReturnType => ReturnType.IsVoid ? TypeRef.Void : ReturnType;

    public MethodAttributes Access => Flags & MethodAttributes.MemberAccessMask;

    public TypeRef[] ParameterTypes => Array.ConvertAll(Parameters, parameter => parameter.Type);

    public TypeRef[] TypeArguments => TypeParameterFacts.AsTypes(TypeParameters, ofMethod: true);

    /// <summary>The name and parameters: <c>Add(int, string)</c>.</summary>
    public string ShortText
    {
        get
        {
            var typeParameters = TypeParameters.Length == 0 ? "" : $"<{TypeNameWriter.List(TypeArguments)}>";
            var parameters = Array.ConvertAll(Parameters, parameter => parameter.TypeName);
            return $"{Name}{typeParameters}({string.Join(", ", parameters)})";
        }
    }

    public bool HasSignatureOf(MethodFacts other) =>
        Name == other.Name
        && TypeParameters.Length == other.TypeParameters.Length
        && ParameterTypes.SequenceEqual(other.ParameterTypes);

    /// <summary>The method as seen through a constructed type.</summary>
    public MethodFacts Substitute(TypeRef[] classArguments)
    {
        if (classArguments.Length == 0)
        {
            return this;
        }

        TypeRef Close(TypeRef type) => type.Substitute(classArguments);
        return this with
        {
            ReturnType = Close(ReturnType),
            Parameters = Array.ConvertAll(Parameters, parameter => parameter with { Type = Close(parameter.Type) }),
            TypeParameters = Array.ConvertAll(TypeParameters, parameter =>
                parameter with
                {
                    Constraints = Array.ConvertAll(parameter.Constraints, Close),
                }
            ),
        };
    }
}

/// <summary>A method of a constructed type, as a call names it.</summary>
internal sealed record MethodRef(TypeRef Owner, MethodFacts Method, TypeRef[] TypeArguments)
{
    public TypeRef ReturnType => Method.ReturnType.Substitute(Owner.Arguments, TypeArguments);

    public TypeRef[] ParameterTypes =>
        Array.ConvertAll(Method.Parameters, parameter => parameter.Type.Substitute(Owner.Arguments, TypeArguments));

    /// <summary>The signature, with the owner's type arguments in place.</summary>
    public MethodFacts Seen => Method.Substitute(Owner.Arguments);

    public override string ToString() => $"{Owner}.{Seen.ShortText}";
}

internal sealed record FieldRef(TypeRef Owner, FieldFacts Field)
{
    public TypeRef Type => Field.Type.Substitute(Owner.Arguments);

    public override string ToString() => $"{Owner}.{Field.Name}";
}

/// <summary>
/// What stands in the way of intercepting a field. <c>HiddenRead</c> and <c>HiddenWrite</c> say why some read or write
/// cannot be seen. <c>HasFriends</c> says that an assembly which was not added can see the internals of the field's
/// assembly.
/// </summary>
internal sealed record FieldUsage(string? HiddenRead, string? HiddenWrite, bool HasFriends = false);
