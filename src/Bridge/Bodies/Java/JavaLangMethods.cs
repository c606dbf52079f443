using Microsoft.CodeAnalysis;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The methods of <c>java.lang</c> that have no .NET twin, or a twin with another meaning.</summary>
internal static class JavaLangMethods
{
    private const string Invariant = "global::System.Globalization.CultureInfo.InvariantCulture";
    private const string IgnoringCase = "global::System.StringComparison.OrdinalIgnoreCase";

    private static readonly string[] Primitives =
        "bool char byte sbyte short ushort int uint long ulong float double".Split(' ');

    /// <summary>Null if the call is none of these methods. Empty if it is one, and cannot be translated yet.</summary>
    public static List<Edit>? Rewrite(JavaCall call)
    {
        if (call.Type.Is(SpecialType.System_String))
        {
            return OfString(call);
        }

        if (call.Type.WithoutNullable().IsPrimitive())
        {
            return OfWrapper(call);
        }

        return (call.Name, call.Arguments.Count) switch
        {
            ("round", 1) when call.Type.ToDisplayString() == "System.Math" => Round(call),
            ("printStackTrace", 0) when call.Type.IsException() => call.Rewrite(
                "global::System.Console.Error.WriteLine(",
                ")"
            ),
            (_, 0) when call.Type.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType => Unbox(
                call
            ),
            _ => null,
        };
    }

    private static List<Edit>? OfString(JavaCall call) =>
        (call.Name, call.Arguments.Count) switch
        {
            // Java's format strings and regular expressions are not .NET's, so these wait for JavaStrings.
            ("format" or "split", _) => [],
            ("valueOf", 1) => ToText(call),
            ("charAt", 1) => call.Rewrite("", "[", "]"),
            ("substring", 2) when call.Body.Java.UsesLibrary => call.Rewrite(
                HelperSources.Prefix + "JavaObjects.Substring(",
                ", ",
                ", ",
                ")"
            ),
            ("substring", 2) => call.Rewrite("", "[(", ")..(", ")]"),
            ("isEmpty", 0) => call.Rewrite("(", ".Length == 0)"),
            ("concat", 1) => call.Rewrite("(", " + (", "))"),
            ("equalsIgnoreCase", 1) => call.Rewrite("", ".Equals(", $", {IgnoringCase})"),
            ("compareTo", 1) => call.Rewrite("string.CompareOrdinal(", ", ", ")"),
            _ => null,
        };

    private static List<Edit>? OfWrapper(JavaCall call) =>
        (call.Name, call.Arguments.Count) switch
        {
            (_, 0) when Unwrapped(call.Name) is { } primitive => call.Rewrite($"(({primitive})", ")"),
            ("toString", 1) => ToText(call),
            ("valueOf", 1) when call.ArgumentType(0).IsUnknown() => null,
            ("valueOf", 1) when !call.ArgumentType(0).Is(SpecialType.System_String) => call.Rewrite("((", ")(", "))"),
            ("valueOf" or "parseBoolean", 1) when call.Type.WithoutNullable().Is(SpecialType.System_Boolean) =>
                ParseBoolean(call),
            (_, 1) when call.Name == "valueOf" || call.Name.StartsWith("parse", StringComparison.Ordinal) =>
                call.Rewrite("", ".Parse(", $", {Invariant})"),
            _ => null,
        };

    /// <summary><c>int</c> for <c>intValue</c>; null for a name of another kind.</summary>
    private static string? Unwrapped(string name) =>
        name == "booleanValue" ? "bool" : Array.Find(Primitives, primitive => name == primitive + "Value");

    private static List<Edit>? Unbox(JavaCall call)
    {
        var primitive = Unwrapped(call.Name);
        if (primitive is null)
        {
            return null;
        }

        if (primitive is "bool" or "char")
        {
            return call.Rewrite($"(({primitive})", ")");
        }

        // Any number converts, as Java's Number does. A long goes directly, because a double cannot hold every long.
        var other = $"({primitive})global::System.Convert.ToDouble(__n, {Invariant})";
        return call.Rewrite("(", $" switch {{ long __n => ({primitive})__n, var __n => {other} }})");
    }

    private static List<Edit> ToText(JavaCall call) =>
        call.RewriteStatic("global::System.Convert.ToString((object)(", $") ?? \"null\", {Invariant})");

    private static List<Edit> ParseBoolean(JavaCall call) =>
        call.ArgumentType(0).IsUnknown() ? [] : call.RewriteStatic("\"true\".Equals(", $", {IgnoringCase})");

    private static List<Edit> Round(JavaCall call)
    {
        if (call.ArgumentType(0).IsUnknown())
        {
            return [];
        }

        var result = call.ArgumentType(0).Is(SpecialType.System_Double) ? "long" : "int";
        return call.RewriteStatic($"(({result})global::System.Math.Floor(0.5 + (", ")))");
    }
}
