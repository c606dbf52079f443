using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Tool.Api.Model;

/// <summary>Rewrites C# text token by token, so that no part of a string is mistaken for code.</summary>
internal static class Tokens
{
    /// <summary>Fixed, so that a newer compiler reads an old baseline as this one does.</summary>
    public static readonly CSharpParseOptions Options = new(LanguageVersion.CSharp14, DocumentationMode.None);

    public static List<SyntaxToken> Of(string text) =>
        [.. SyntaxFactory.ParseTokens(text, options: Options).Where(token => !token.IsKind(SyntaxKind.EndOfFileToken))];

    /// <summary>
    /// Joins tokens into one line. Strings that were split come together, and types take their keywords.
    /// </summary>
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
                var value = new StringBuilder(StringValue(tokens[i]));
                while (IsContinued(tokens, i))
                {
                    i += 2;
                    value.Append(StringValue(tokens[i]));
                }

                line.Append(SymbolDisplay.FormatLiteral(value.ToString(), quote: true));
            }
            else if (KeywordAt(tokens, i) is { } keyword)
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

    /// <summary>An expression's tokens, each in its one spelling, with no blanks between them.</summary>
    public static string Canonical(SyntaxNode node) => string.Concat(node.DescendantTokens().Select(Canonical));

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

    /// <summary>Whether the token is not a later part of a dotted name.</summary>
    public static bool StartsName(IReadOnlyList<SyntaxToken> tokens, int index) =>
        index == 0 || tokens[index - 1].Text != ".";

    /// <summary>Whether a type ends before the token, which then names a parameter or a member.</summary>
    public static bool FollowsType(IReadOnlyList<SyntaxToken> tokens, int index)
    {
        if (index == 0)
        {
            return false;
        }

        var previous = tokens[index - 1];
        return previous.Kind() switch
        {
            SyntaxKind.IdentifierToken => previous.Text is not ("where" or "scoped" or "required"),
            SyntaxKind.GreaterThanToken or SyntaxKind.QuestionToken or SyntaxKind.AsteriskToken => true,

            // An array's brackets, and not those of an attribute.
            SyntaxKind.CloseBracketToken => index > 1 && tokens[index - 2].Text is "[" or ",",
            var kind => SyntaxFacts.IsPredefinedType(kind),
        };
    }

    // Only a verbatim string is written with real tabs. In any other, an editor has put the tab for a space.
    private static string StringValue(SyntaxToken token)
    {
        var isEdited = token.Text.Contains('\t') && !token.IsVerbatimStringLiteral();
        return isEdited ? SyntaxFactory.ParseToken(token.Text.Replace('\t', ' ')).ValueText : token.ValueText;
    }

    // Whether the string at the index is followed by a plus and another string.
    private static bool IsContinued(IReadOnlyList<SyntaxToken> tokens, int index) =>
        index + 2 < tokens.Count
        && tokens[index + 1].Text == "+"
        && tokens[index + 2].IsKind(SyntaxKind.StringLiteralToken);

    // The keyword for a name such as "System.Int32" that starts at the index.
    private static string? KeywordAt(IReadOnlyList<SyntaxToken> tokens, int index)
    {
        var startsWithSystem = tokens[index].Text == "System" && StartsName(tokens, index);
        var isDotted = index + 2 < tokens.Count && tokens[index + 1].Text == ".";
        return startsWithSystem && isDotted ? Keyword(tokens[index + 2].Text) : null;
    }
}
