using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>A member of an extension block.</summary>
/// <param name="Receiver">The type that it extends.</param>
/// <param name="Kind">Such as "instance property" or "static method".</param>
internal sealed record ExtensionMember(TypeReference Receiver, string Kind);

/// <summary>
/// An extension block compiles to static methods, and to a nested type that tells the compiler how to call them.
/// The methods are the API, plus the receiver of those that have no <c>this</c> parameter.
/// </summary>
internal static class ExtensionBlocks
{
    private static readonly ConditionalWeakTable<TypeDefinition, ILookup<string, MethodDefinition>> Members = [];

    public static bool IsBlock(TypeDefinition type) => type.IsSpecialName && type.Name.StartsWith('<');

    /// <summary>The extension property or static extension member that a static method stands for, if any.</summary>
    public static ExtensionMember? MemberBehind(MethodDefinition method)
    {
        if (!method.IsStatic || !method.DeclaringType.HasNestedTypes || method.HasMarker("Extension"))
        {
            return null;
        }

        var matches =
            from member in Members.GetValue(method.DeclaringType, MembersOfBlocks)[method.Name]
            from marker in member.DeclaringType.NestedTypes
            where Equals(member.Marker("ExtensionMarker")?.ConstructorArguments[0].Value, marker.Name)
            let receiver = marker.Methods[0].Parameters[0]
            let parameters = member.IsStatic ? member.Parameters : member.Parameters.Prepend(receiver)
            where parameters.Select(Outline).SequenceEqual(method.Parameters.Select(Outline))
            select new ExtensionMember(receiver.ParameterType, KindOf(member));
        return matches.FirstOrDefault();
    }

    private static ILookup<string, MethodDefinition> MembersOfBlocks(TypeDefinition type) =>
        type.NestedTypes.Where(IsBlock).SelectMany(block => block.Methods).ToLookup(member => member.Name);

    private static string KindOf(MethodDefinition member)
    {
        var kind = member switch
        {
            { IsGetter: true } or { IsSetter: true } => "property",
            { IsSpecialName: true } => "operator",
            _ => "method",
        };
        return member.IsStatic ? $"static {kind}" : $"instance {kind}";
    }

    // A block and its methods name their type parameters differently, so those are left out.
    private static string Outline(ParameterDefinition parameter)
    {
        var type = parameter.ParameterType;
        if (!type.ContainsGenericParameter)
        {
            return type.FullName;
        }

        var definition = type.GetElementType();
        return definition.IsGenericParameter ? "" : definition.FullName;
    }
}
