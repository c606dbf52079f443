using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Questions about metadata, asked in C#'s terms.</summary>
internal static class Metadata
{
    public static bool IsVisible(this TypeDefinition type) =>
        CanBeNamed(type)
        && (
            type.IsPublic
            || (
                (type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly)
                && type.DeclaringType.IsVisible()
            )
        );

    public static bool IsVisible(this MethodDefinition method) =>
        CanBeNamed(method) && (method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly);

    public static bool IsVisible(this FieldDefinition field) =>
        CanBeNamed(field) && (field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly);

    public static bool IsDelegate(this TypeDefinition type) => type.BaseType?.FullName == "System.MulticastDelegate";

    public static bool IsRecord(this TypeDefinition type) =>
        type.Methods.Any(method =>
            type.IsValueType
                ? method.Name == "op_Equality" && method.HasMarker("CompilerGenerated")
                : method.Name == "<Clone>$"
        );

    /// <summary>Finds an attribute of System.Runtime.CompilerServices.</summary>
    public static CustomAttribute? Marker(this ICustomAttributeProvider? target, string name) =>
        target is { HasCustomAttributes: true }
            ? target.CustomAttributes.FirstOrDefault(attribute =>
                attribute.AttributeType.FullName == $"{KnownAttributes.Compiler}{name}Attribute"
            )
            : null;

    public static bool HasMarker(this ICustomAttributeProvider target, string name) => target.Marker(name) is not null;

    /// <summary>Whether a modifier of System.Runtime.CompilerServices, such as IsVolatile, stands on the type.</summary>
    public static bool HasModifier(this TypeReference type, string name) =>
        type is IModifierType modified
        && (
            modified.ModifierType.FullName == KnownAttributes.Compiler + name || modified.ElementType.HasModifier(name)
        );

    public static TypeReference WithoutModifiers(this TypeReference type) =>
        type is IModifierType modified ? modified.ElementType.WithoutModifiers() : type;

    public static string SimpleName(this TypeReference type) => type.Name.Split('`')[0];

    /// <summary>The type's id, as <see cref="Declaration.Id"/> and <see cref="TypeShape.Name"/> spell it.</summary>
    public static string Id(this TypeReference type) =>
        (
            type.IsNested ? type.DeclaringType.Id() + "."
            : type.Namespace == "" ? ""
            : type.Namespace + "."
        ) + TypeShape.Segment(type.SimpleName(), type.Arity());

    /// <summary>The number of type parameters that the type declares itself, which its name gives without resolving it.</summary>
    public static int Arity(this TypeReference type) =>
        type.Name.Split('`') is [_, var suffix] && int.TryParse(suffix, out var arity) ? arity : 0;

    private static bool CanBeNamed(IMemberDefinition member) => !member.Name.Contains('<');
}
