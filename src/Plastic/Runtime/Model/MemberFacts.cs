using System.Reflection;

namespace Plastic.Model;

/// <summary>The numbers are stored in woven assemblies.</summary>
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
/// A property or an event, with the names of its accessors: get and set, or add and remove. Only a virtual property has
/// <c>Attributes</c>, for the auto-properties that override it.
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
    public int Token { get; init; }

    public TypeParameterFacts[] TypeParameters { get; init; } = [];

    public AttributeFacts[] Attributes { get; init; } = [];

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

    public bool IsOverride =>
        IsVirtual
        && (
            (Flags & MethodAttributes.NewSlot) == 0
            || AttributeFacts.Has(Attributes, "System.Runtime.CompilerServices.PreserveBaseOverridesAttribute")
        );

    public bool IsPrivate => Access == MethodAttributes.Private;

    public bool IsConstructor => Name is ".ctor" or ".cctor";

    /// <summary>The return type for a copy that C# can call, which the modreq on an init accessor's void would prevent.</summary>
    public TypeRef CallableReturnType => ReturnType.IsVoid ? TypeRef.Void : ReturnType;

    public MethodAttributes Access => Flags & MethodAttributes.MemberAccessMask;

    public TypeRef[] ParameterTypes => Array.ConvertAll(Parameters, parameter => parameter.Type);

    public TypeRef[] TypeArguments => TypeParameterFacts.AsTypes(TypeParameters, ofMethod: true);

    /// <summary>The name and parameters: <c>Add(int, string)</c>.</summary>
    public string ShortText =>
        $"{Name}{(TypeParameters.Length == 0 ? "" : $"<{TypeNameWriter.List(TypeArguments)}>")}({string.Join(", ", Array.ConvertAll(Parameters, parameter => parameter.TypeName))})";

    public bool HasSignatureOf(MethodFacts other) =>
        Name == other.Name
        && TypeParameters.Length == other.TypeParameters.Length
        && ParameterTypes.SequenceEqual(other.ParameterTypes);

    /// <summary>The method as seen through a constructed type.</summary>
    public MethodFacts Substitute(TypeRef[] classArguments) =>
        classArguments.Length == 0
            ? this
            : this with
            {
                ReturnType = ReturnType.Substitute(classArguments),
                Parameters = Array.ConvertAll(Parameters, parameter =>
                    parameter with
                    {
                        Type = parameter.Type.Substitute(classArguments),
                    }
                ),
                TypeParameters = Array.ConvertAll(TypeParameters, parameter =>
                    parameter with
                    {
                        Constraints = Array.ConvertAll(parameter.Constraints, type => type.Substitute(classArguments)),
                    }
                ),
            };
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

/// <summary>Why a field's reads, or its writes, cannot all be seen; and whether its assembly has friends that were not added.</summary>
internal sealed record FieldUsage(string? HiddenRead, string? HiddenWrite, bool HasFriends = false);
