using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Tool.Api.Model;

/// <summary>Rewrites C# text token by token, so that the inside of a string is never mistaken for code.</summary>
internal static class Tokens
{
    /// <summary>Fixed, so that a newer compiler reads an old baseline as this one does.</summary>
    public static readonly CSharpParseOptions Options = new(LanguageVersion.CSharp14, DocumentationMode.None);

    public static List<SyntaxToken> Of(string text) =>
        [.. SyntaxFactory.ParseTokens(text, options: Options).Where(token => !token.IsKind(SyntaxKind.EndOfFileToken))];

    /// <summary>Joins tokens into one line. Strings that were split come together, and types take their keywords.</summary>
    public static string OneLine(IReadOnlyList<SyntaxToken> tokens)
    {
        var line = new StringBuilder();
        for (var i = 0; i < tokens.Count; i++)
        {
            if (i > 0 && tokens[i - 1].HasTrailingTrivia && tokens[i - 1].Text != "(")
            {
                line.Append(' ');
            }

            if (tokens[i].IsKind(SyntaxKind.StringLiteralToken))
            {
                var value = new StringBuilder(tokens[i].ValueText);
                for (
                    ;
                    i + 2 < tokens.Count
                        && tokens[i + 1].Text == "+"
                        && tokens[i + 2].IsKind(SyntaxKind.StringLiteralToken);
                    i += 2
                )
                {
                    value.Append(tokens[i + 2].ValueText);
                }

                line.Append(SymbolDisplay.FormatLiteral(value.ToString(), quote: true));
            }
            else if (
                tokens[i].Text == "System"
                && StartsName(tokens, i)
                && i + 2 < tokens.Count
                && tokens[i + 1].Text == "."
                && Keyword(tokens[i + 2].Text) is { } keyword
            )
            {
                line.Append(keyword);
                i += 2;
            }
            else
            {
                line.Append(tokens[i].Text.ReplaceLineEndings(" "));
            }
        }

        return line.ToString();
    }

    /// <summary>A token's text with one spelling for each value: <c>1u</c> and <c>1D</c> are both <c>1</c>.</summary>
    public static string Canonical(SyntaxToken token) =>
        token.Kind() switch
        {
            SyntaxKind.NumericLiteralToken => Convert.ToString(token.Value, CultureInfo.InvariantCulture) ?? token.Text,
            SyntaxKind.CharacterLiteralToken when token.Value is char value => SymbolDisplay.FormatLiteral(
                value,
                quote: true
            ),
            SyntaxKind.IdentifierToken => token.ValueText,
            _ => token.Text,
        };

    /// <summary>Replaces type parameters, all at once.</summary>
    public static string Substitute(string text, IReadOnlyDictionary<string, string> replacements)
    {
        var tokens = Of(text);
        var result = new StringBuilder();
        for (var i = 0; i < tokens.Count; i++)
        {
            if (
                tokens[i].IsKind(SyntaxKind.IdentifierToken)
                && StartsName(tokens, i)
                && replacements.TryGetValue(tokens[i].ValueText, out var replacement)
            )
            {
                var annotated = i + 1 < tokens.Count && tokens[i + 1].Text == "?";
                result.Append(annotated ? replacement.TrimEnd('?') : replacement).Append(tokens[i].TrailingTrivia);
            }
            else
            {
                result.Append(tokens[i].ToFullString());
            }
        }

        return result.ToString();
    }

    /// <summary>The keyword for a type of the System namespace, if it has one.</summary>
    public static string? Keyword(string name) =>
        name switch
        {
            "Boolean" => "bool",
            "Byte" => "byte",
            "Char" => "char",
            "Decimal" => "decimal",
            "Double" => "double",
            "Int16" => "short",
            "Int32" => "int",
            "Int64" => "long",
            "IntPtr" => "nint",
            "Object" => "object",
            "SByte" => "sbyte",
            "Single" => "float",
            "String" => "string",
            "UInt16" => "ushort",
            "UInt32" => "uint",
            "UInt64" => "ulong",
            "UIntPtr" => "nuint",
            "Void" => "void",
            _ => null,
        };

    private static bool StartsName(IReadOnlyList<SyntaxToken> tokens, int index) =>
        index == 0 || tokens[index - 1].Text != ".";
}
