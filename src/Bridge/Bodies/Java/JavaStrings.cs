using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Plastic.Bridge.Bodies.Java.Helpers;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// <c>String.format</c> and <c>split</c>. A constant format or pattern is checked as the body compiles.
/// </summary>
internal static class JavaStrings
{
    public static List<Edit>? Rewrite(JavaCall call)
    {
        if (!call.Type.Is(SpecialType.System_String))
        {
            return null;
        }

        return (call.Name, call.Arguments.Count) switch
        {
            ("format", > 0) => Format(call),
            ("split", 1 or 2) => Split(call),
            _ => null,
        };
    }

    private static List<Edit> Format(JavaCall call)
    {
        if (call.ConstantText(0) is { } format && JavaFormat.FindUnknown(format) is { } unknown)
        {
            return call.Refuse(
                $"String.format is not translated with '{unknown}'. "
                    + $"Write an interpolated string, such as $\"{{day:yyyy}}\"."
            );
        }

        return
        [
            Edit.Replace(
                call.Syntax.Expression,
                $"{HelperSources.Prefix}{nameof(JavaFormat)}.{nameof(JavaFormat.Format)}"
            ),
        ];
    }

    private static List<Edit> Split(JavaCall call)
    {
        if (call.ConstantText(0) is { } pattern && FaultIn(pattern) is { } fault)
        {
            return call.Refuse($"{fault} Write System.Text.RegularExpressions.Regex.Split, with a .NET pattern.");
        }

        var opening = $"{HelperSources.Prefix}{nameof(JavaRegex)}.{nameof(JavaRegex.Split)}(";
        return call.Rewrite([opening, .. call.Arguments.Select(_ => ", "), ")"]);
    }

    private static string? FaultIn(string pattern)
    {
        try
        {
            _ = new Regex(JavaRegex.Translate(pattern));
            return null;
        }
        catch (ArgumentException e)
        {
            return e.Message;
        }
    }
}
