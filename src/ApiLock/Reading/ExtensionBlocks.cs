using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>A member of an extension block.</summary>
/// <param name="Receiver">The type that it extends.</param>
/// <param name="Kind">Such as "instance property" or "static method".</param>
/// <param name="Property">The property, if it is an accessor.</param>
internal sealed record ExtensionMember(TypeReference Receiver, string Kind, PropertyDefinition? Property);

/// <summary>
/// An extension block compiles to static methods, and to a nested type that tells the compiler how to call them.
/// The methods are the API, plus the receiver of those that have no <c>this</c> parameter.
/// </summary>
internal static class ExtensionBlocks
{
    private static readonly ConditionalWeakTable<TypeDefinition, Dictionary<string, ExtensionMember>> Members = [];

    public static bool IsBlock(TypeDefinition type) => type.IsSpecialName && type.Name.StartsWith('<');

    /// <summary>The extension property or static extension member that a static method stands for, if any.</summary>
    public static ExtensionMember? MemberBehind(MethodDefinition method)
    {
        if (!method.IsStatic || !method.DeclaringType.HasNestedTypes || method.HasMarker("Extension"))
        {
            return null;
        }

        return Members
            .GetValue(method.DeclaringType, MembersOfBlocks)
            .GetValueOrDefault(Key(method, method.Parameters));
    }

    private static Dictionary<string, ExtensionMember> MembersOfBlocks(TypeDefinition type)
    {
        var members = new Dictionary<string, ExtensionMember>();
        foreach (var block in type.NestedTypes.Where(IsBlock))
        {
            var markers = block.NestedTypes.ToLookup(marker => marker.Name);
            var getters = block.Properties.ToLookup(property => property.GetMethod);
            var setters = block.Properties.ToLookup(property => property.SetMethod);
            foreach (var member in block.Methods)
            {
                var markerName = member.Marker("ExtensionMarker")?.ConstructorArguments[0].Value as string;
                if (markers[markerName ?? ""].FirstOrDefault() is not { } marker)
                {
                    continue;
                }

                var receiver = marker.Methods[0].Parameters[0];
                var parameters = member.IsStatic ? member.Parameters : member.Parameters.Prepend(receiver);
                var property = getters[member].Concat(setters[member]).FirstOrDefault();
                members.TryAdd(Key(member, parameters), new(receiver.ParameterType, KindOf(member), property));
            }
        }

        return members;
    }

    private static string Key(MethodDefinition method, IEnumerable<ParameterDefinition> parameters) =>
        $"{method.Name}({string.Concat(parameters.Select(parameter => Outline(parameter) + ";"))})";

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
