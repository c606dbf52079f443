using System.Text.RegularExpressions;
using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;

namespace Plastic.Checking;

/// <summary>Traces what the compiler generated back to what somebody wrote.</summary>
internal static class GeneratedCode
{
    // <Total>g__Round|0_0 is the local function Round in Total, and <Total>b__0_1 is a lambda there.
    private static readonly Regex NestedFunction = new(@"^<(?<outer>.*)>(?:g__(?<local>[^|]+)\||b__)");

    /// <summary>The type itself, or for a closure or state machine the type whose code it comes from.</summary>
    public static TypeDefinition WrittenTypeAround(TypeDefinition type) =>
        IsGenerated(type) && type.DeclaringType is { } outer ? WrittenTypeAround(outer) : type;

    /// <summary>
    /// Whether the compiler copied the attribute from another place, which is checked in its own right.
    /// </summary>
    public static bool IsCopy(AttributeUse use)
    {
        if (use.Type is null || ObstacleOf(use) is not null)
        {
            return false;
        }

        var isDelegate = use.Type.BaseType?.FullName == "System.MulticastDelegate";
        return IsGenerated(use.Type) || (isDelegate && use.Member!.Name is "BeginInvoke" or "EndInvoke");
    }

    /// <summary>The obstacle for something that is written in source, but compiled to a generated member.</summary>
    public static Obstacle? ObstacleOf(AttributeUse use)
    {
        if (use.Member is PropertyDefinition && IsGenerated(use.Type!))
        {
            return Obstacles.ExtensionProperty;
        }

        if (use.Member is not MethodDefinition || NestedFunction.Match(use.Member.Name) is not { Success: true } name)
        {
            return null;
        }

        var outer = name.Groups["outer"].Value.Replace("<Main>$", "the top-level statements", StringComparison.Ordinal);
        return Obstacles.NestedFunction(name.Groups["local"].Success ? "local function" : "lambda", outer);
    }

    /// <summary>A member's name in source.</summary>
    public static string WrittenName(string name)
    {
        if (NestedFunction.Match(name) is { Success: true } function)
        {
            return function.Groups["local"].Success ? function.Groups["local"].Value : "lambda";
        }

        return GeneratedNames.OfStorage(name);
    }

    private static bool IsGenerated(TypeDefinition type)
    {
        var hasGeneratedName = type.Name.StartsWith('<') && !type.IsFileLocal();
        return hasGeneratedName || (type.DeclaringType is { } outer && IsGenerated(outer));
    }
}
