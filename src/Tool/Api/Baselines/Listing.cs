using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>
/// Splits PublicApiGenerator's text into declarations. Some of its lines are not C#, so it is cut up by its layout
/// and parsed piece by piece, where one bad line cannot swallow the next.
/// </summary>
internal static class Listing
{
    /// <exception cref="FormatException">The braces do not match, or a merge conflict is left in the text.</exception>
    public static List<Declaration> Parse(string text)
    {
        var declarations = new List<Declaration>();
        var containers = new Stack<string>([Declaration.Global]);
        string? opening = null;
        foreach (var (line, tokens) in Statements(text))
        {
            var previous = opening;
            opening = null;
            switch (tokens)
            {
                case [{ Text: "{" }]:
                    containers.Push(previous ?? throw Damage.At(line, "a block opens, but no type or namespace does"));
                    break;
                case [{ Text: "}" }] when containers.Count > 1:
                    containers.Pop();
                    break;
                case [{ Text: "namespace" }, ..]:
                    opening = string.Concat(
                        tokens.Skip(1).TakeWhile(token => token.Text != "{").Select(token => token.ValueText)
                    );
                    break;
                default:
                    var declaration = DeclarationParser.Parse(
                        containers.Peek(),
                        Tokens.OneLine(WithoutMisprints(WithoutBody(tokens)))
                    ) with
                    {
                        Line = line,
                    };
                    declarations.Add(declaration);
                    opening =
                        declaration.IsType || declaration.Kind == DeclarationKind.Unreadable ? declaration.Id : null;
                    break;
            }
        }

        return containers.Count == 1
            ? declarations
            : throw new FormatException($"is damaged: the block of {containers.Peek()} is never closed.");
    }

    private static List<SyntaxToken> WithoutBody(List<SyntaxToken> tokens) =>
        tokens switch
        {
            [_, .., { Text: "{" }, { Text: "}" }] => tokens[..^2],
            [_, .., { Text: ";" or "," }] => tokens[..^1],
            _ => tokens,
        };

    // Mends "where out T :", "typeof(List<!0>)" and "typeof(Cart?)", which are too common to spend trailer lines on.
    private static List<SyntaxToken> WithoutMisprints(List<SyntaxToken> tokens)
    {
        var kept = new List<SyntaxToken>(tokens.Count);
        var inTypeOf = false;
        for (var i = 0; i < tokens.Count; i++)
        {
            var (previous, text) = (i == 0 ? "" : tokens[i - 1].Text, tokens[i].Text);
            inTypeOf = text == "typeof" || (inTypeOf && text != ")");
            if (
                !(previous == "where" && text is "in" or "out")
                && !(inTypeOf && (text is "?" or "!" || previous == "!"))
            )
            {
                kept.Add(tokens[i]);
            }
        }

        return kept;
    }

    private static List<(int Line, List<SyntaxToken> Tokens)> Statements(string text)
    {
        var lines = SourceText.From(text).Lines;
        var statements = new List<(int Line, List<SyntaxToken> Tokens)>();
        var all = SyntaxFactory.ParseTokens(text, options: Tokens.Options).ToList();
        for (var i = 0; i < all.Count; i++)
        {
            if (
                all[i].LeadingTrivia.FirstOrDefault(trivia => trivia.IsKind(SyntaxKind.ConflictMarkerTrivia)) is
                { RawKind: not 0 } marker
            )
            {
                throw Damage.At(lines.IndexOf(marker.SpanStart) + 1, "a merge conflict is unresolved");
            }

            if (all[i].IsKind(SyntaxKind.EndOfFileToken))
            {
                break;
            }

            var line = lines.IndexOf(all[i].SpanStart);
            var startsClause = all[i].Text == "where" && all.Skip(i + 2).Take(2).Any(token => token.Text == ":");
            if (
                i == 0
                || (line > lines.IndexOf(all[i - 1].Span.End) && !startsClause && !GoesOn(statements[^1].Tokens))
            )
            {
                statements.Add((line + 1, []));
            }

            statements[^1].Tokens.Add(all[i]);
        }

        return statements;
    }

    // A line break follows each attribute, each piece of a long string, and each element of an attribute's array or of a long parameter list.
    private static bool GoesOn(List<SyntaxToken> tokens) =>
        tokens[^1].Text switch
        {
            "]" or "+" or "(" => true,
            "{" => tokens.Count > 1,
            "," => tokens.Sum(token =>
                token.Text switch
                {
                    "(" => 1,
                    ")" => -1,
                    _ => 0,
                }
            ) > 0,
            _ => false,
        };
}
