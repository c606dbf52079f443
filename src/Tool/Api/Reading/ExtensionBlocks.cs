using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// An extension block compiles to static methods, and to a nested type that tells the compiler how to call them.
/// The methods are the API, plus the receiver of those that have no <c>this</c> parameter.
/// </summary>
internal static class ExtensionBlocks
{
    public static bool IsBlock(TypeDefinition type) => type.IsSpecialName && type.Name.StartsWith('<');

    /// <summary>The type that a static method extends as a property or a static member, if it does.</summary>
    public static TypeReference? ReceiverOf(MethodDefinition method)
    {
        if (!method.IsStatic || !method.DeclaringType.HasNestedTypes || method.HasMarker("Extension"))
        {
            return null;
        }

        return (
            from block in method.DeclaringType.NestedTypes
            where IsBlock(block)
            from member in block.Methods
            where member.Name == method.Name
            from marker in block.NestedTypes
            where Equals(member.Marker("ExtensionMarker")?.ConstructorArguments[0].Value, marker.Name)
            let receiver = marker.Methods[0].Parameters[0]
            let parameters = member.IsStatic ? member.Parameters : member.Parameters.Prepend(receiver)
            where parameters.Select(Outline).SequenceEqual(method.Parameters.Select(Outline))
            select receiver.ParameterType
        ).FirstOrDefault();
    }

    // A block and its methods name their type parameters differently.
    private static string Outline(ParameterDefinition parameter) =>
        !parameter.ParameterType.ContainsGenericParameter ? parameter.ParameterType.FullName
        : parameter.ParameterType.GetElementType() is { IsGenericParameter: false } definition ? definition.FullName
        : "";
}
