using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Spells constants and names in C#.</summary>
internal static class Literals
{
    public static string Of(object? value) =>
        value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            string text => SymbolDisplay.FormatLiteral(text, quote: true),
            char character => SymbolDisplay.FormatLiteral(character, quote: true),
            float number when !float.IsFinite(number) => $"float.{NotFinite(number)}",
            double number when !double.IsFinite(number) => $"double.{NotFinite(number)}",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Spells a number that is no int with a cast, for places where nothing else shows its type.</summary>
    public static string Typed(object? value) =>
        value is null or int or bool or char or string
            ? Of(value)
            : $"({Tokens.Keyword(value.GetType().Name)}){Of(value)}";

    public static string Identifier(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    private static string NotFinite(double number) =>
        number switch
        {
            > 0 => "PositiveInfinity",
            < 0 => "NegativeInfinity",
            _ => "NaN",
        };
}
