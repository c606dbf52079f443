using System.Reflection;

namespace Plastic.Model;

/// <summary>What a type is, apart from its members. A type is identified by its name and assembly.</summary>
internal sealed record TypeFacts(
    string Name,
    string Assembly,
    TypeAttributes Flags,
    TypeRef? Base,
    TypeRef[] Interfaces,
    TypeParameterFacts[] TypeParameters,
    AttributeFacts[] Attributes
)
{
    public bool IsInterface => (Flags & TypeAttributes.Interface) != 0;

    public bool IsAbstract => (Flags & TypeAttributes.Abstract) != 0;

    public bool IsSealed => (Flags & TypeAttributes.Sealed) != 0;

    public bool IsStatic => IsAbstract && IsSealed;

    public bool IsComImport => (Flags & TypeAttributes.Import) != 0;

    public bool IsEnum => Base?.Name == "System.Enum";

    public bool IsValueType => IsEnum || (Base?.Name == "System.ValueType" && Name != "System.Enum");

    public bool IsRefStruct => AttributeFacts.Has(Attributes, "System.Runtime.CompilerServices.IsByRefLikeAttribute");

    public bool HasFixedLayout => (Flags & TypeAttributes.LayoutMask) != TypeAttributes.AutoLayout;

    /// <summary>The type as its own code names it.</summary>
    public TypeRef Self =>
        field ??= TypeRef.Named(
            Name,
            Assembly,
            IsValueType,
            TypeParameterFacts.AsTypes(TypeParameters, ofMethod: false)
        );

    public bool Equals(TypeFacts? other) => other is not null && Name == other.Name && Assembly == other.Assembly;

    public override int GetHashCode() => Name.GetHashCode();
}

internal sealed record TypeParameterFacts(string Name, GenericParameterAttributes Flags, TypeRef[] Constraints)
{
    // The enum has this member from .NET 9 on.
    private const GenericParameterAttributes AllowByRefLike = (GenericParameterAttributes)0x20;

    public bool AllowsRefStruct => (Flags & AllowByRefLike) != 0;

    public static TypeRef[] AsTypes(TypeParameterFacts[] parameters, bool ofMethod)
    {
        var types = new TypeRef[parameters.Length];
        for (var i = 0; i < types.Length; i++)
        {
            types[i] = TypeRef.Parameter(ofMethod, parameters[i].Name, i);
        }

        return types;
    }
}
