using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>
/// One declaration, brace or assembly attribute of a listing. Some of the generator's lines are not C#, so a listing
/// is cut up by its layout, where one bad line cannot swallow the next.
/// </summary>
internal sealed class Statement(int line)
{
    private int _openParentheses;

    /// <summary>The number of its first line.</summary>
    public int Line => line;

    public List<SyntaxToken> Parts { get; } = [];

    public bool IsAssemblyAttribute => Parts is [{ Text: "[" }, { Text: "assembly" or "module" }, { Text: ":" }, ..];

    // The generator breaks the line after each attribute, each piece of a long string, and each element of an
    // attribute's array or of a long parameter list.
    private bool GoesOn =>
        Parts[^1].Text switch
        {
            "]" => !IsAssemblyAttribute,
            "+" or "(" => true,
            "{" => Parts.Count > 1,
            "," => _openParentheses > 0,
            _ => false,
        };

    /// <exception cref="FormatException">A merge conflict is left in the text.</exception>
    public static IEnumerable<Statement> Split(string text)
    {
        Nesting.CheckInterpolation(text);
        var lines = SourceText.From(text).Lines;
        var tokens = SyntaxFactory.ParseTokens(text, options: Tokens.Options).ToList();
        Statement? current = null;
        for (var i = 0; i < tokens.Count; i++)
        {
            RefuseHiddenText(tokens[i], lines);
            if (tokens[i].IsKind(SyntaxKind.EndOfFileToken))
            {
                break;
            }

            if (current is not null && current.EndsBefore(tokens, i, lines))
            {
                yield return current;
                current = null;
            }

            current ??= new Statement(lines.IndexOf(tokens[i].SpanStart) + 1);
            current.Add(tokens[i]);
        }

        if (current is not null)
        {
            yield return current;
        }
    }

    private static void RefuseHiddenText(SyntaxToken token, TextLineCollection lines)
    {
        foreach (var trivia in token.LeadingTrivia)
        {
            if (trivia.IsKind(SyntaxKind.ConflictMarkerTrivia))
            {
                throw Damage.At(lines.IndexOf(trivia.SpanStart) + 1, "a merge conflict is unresolved");
            }

            if (trivia.IsKind(SyntaxKind.DisabledTextTrivia))
            {
                throw Damage.At(lines.IndexOf(trivia.SpanStart), "a preprocessor directive hides the lines after it");
            }
        }
    }

    private static bool StartsLine(List<SyntaxToken> tokens, int index, TextLineCollection lines) =>
        lines.IndexOf(tokens[index].SpanStart) > lines.IndexOf(tokens[index - 1].Span.End);

    private bool EndsBefore(List<SyntaxToken> tokens, int index, TextLineCollection lines)
    {
        if (!StartsLine(tokens, index, lines))
        {
            // In the generator's "Block" style, a brace ends the line of its type or namespace.
            return tokens[index].Text == "{" && _openParentheses == 0 && StartsLine(tokens, index + 1, lines);
        }

        var startsConstraint =
            tokens[index].Text == "where" && tokens.Skip(index + 2).Take(2).Any(token => token.Text == ":");
        return !startsConstraint && !GoesOn;
    }

    private void Add(SyntaxToken token)
    {
        Parts.Add(token);
        _openParentheses += token.Text switch
        {
            "(" => 1,
            ")" => -1,
            _ => 0,
        };
    }
}
