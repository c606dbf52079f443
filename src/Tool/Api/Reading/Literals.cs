using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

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

    public static string Identifier(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    private static string NotFinite(double number) =>
        double.IsNaN(number) ? "NaN"
        : number > 0 ? "PositiveInfinity"
        : "NegativeInfinity";
}
