using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Questions about metadata, asked in C#'s terms.</summary>
internal static class Metadata
{
    public static bool IsVisible(this TypeDefinition type)
    {
        var isExposed = type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly;
        return CanBeNamed(type) && (type.IsPublic || (isExposed && type.DeclaringType.IsVisible()));
    }

    public static bool IsVisible(this MethodDefinition method) =>
        CanBeNamed(method) && (method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly);

    public static bool IsVisible(this FieldDefinition field) =>
        CanBeNamed(field) && (field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly);

    public static bool IsDelegate(this TypeDefinition type) => type.BaseType?.FullName == "System.MulticastDelegate";

    public static bool IsStruct(this TypeDefinition type) => type is { IsValueType: true, IsEnum: false };

    public static bool IsRecord(this TypeDefinition type) =>
        type.Methods.Any(method =>
            type.IsValueType
                ? method.Name == "op_Equality" && method.HasMarker("CompilerGenerated")
                : method.Name == "<Clone>$"
        );

    /// <summary>Finds an attribute of System.Runtime.CompilerServices.</summary>
    public static CustomAttribute? Marker(this ICustomAttributeProvider? target, string name) =>
        target is { HasCustomAttributes: true }
            ? target.FindAttribute($"{KnownAttributes.Compiler}{name}Attribute")
            : null;

    public static CustomAttribute? FindAttribute(this ICustomAttributeProvider target, string fullName) =>
        target.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType.FullName == fullName);

    /// <summary>The name of the type's indexer, or of what Visual Basic calls its Default member.</summary>
    public static string? DefaultMemberName(this TypeDefinition type) =>
        type.FindAttribute("System.Reflection.DefaultMemberAttribute")?.ConstructorArguments[0].Value as string;

    public static bool HasMarker(this ICustomAttributeProvider target, string name) => target.Marker(name) is not null;

    /// <summary>
    /// Whether a modifier of System.Runtime.CompilerServices, such as IsVolatile, stands on the type.
    /// </summary>
    public static bool HasModifier(this TypeReference type, string name) =>
        type is IModifierType modified
        && (
            modified.ModifierType.FullName == KnownAttributes.Compiler + name || modified.ElementType.HasModifier(name)
        );

    public static TypeReference WithoutModifiers(this TypeReference type) =>
        type is IModifierType modified ? modified.ElementType.WithoutModifiers() : type;

    public static string SimpleName(this TypeReference type) => type.Name.Split('`')[0];

    /// <summary>The type's id, as <see cref="Declaration.Id"/> and <see cref="TypeShape.Name"/> spell it.</summary>
    public static string Id(this TypeReference type)
    {
        var container = type.IsNested ? type.DeclaringType.Id() : type.Namespace;
        var name = TypeShape.Segment(type.SimpleName(), type.Arity());
        return container == "" ? name : $"{container}.{name}";
    }

    /// <summary>The C# keyword for the type, if it has one.</summary>
    public static string? Keyword(this TypeReference type) =>
        type is { Namespace: "System", IsNested: false } ? Tokens.Keyword(type.Name) : null;

    public static string KeywordOrId(this TypeReference type) => type.Keyword() ?? type.Id();

    /// <summary>
    /// The number of type parameters that the type declares itself, which its name gives without resolving it.
    /// </summary>
    public static int Arity(this TypeReference type) =>
        type.Name.Split('`') is [_, var suffix] && int.TryParse(suffix, out var arity) ? arity : 0;

    private static bool CanBeNamed(IMemberDefinition member) => !member.Name.Contains('<');
}
