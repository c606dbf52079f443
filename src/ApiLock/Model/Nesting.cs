using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Tool.Api.Model;

/// <summary>Refuses C# text that is nested so deeply that parsing or walking it would exhaust the stack.</summary>
internal static class Nesting
{
    // A level of nesting takes up to three levels of syntax, and a long "A | B | C" takes one for each flag.
    private const int MaxSyntaxDepth = 4 * Limits.Nesting;

    /// <summary>Checks the tokens of one declaration, before it is parsed.</summary>
    /// <exception cref="LimitException">They are nested too deeply.</exception>
    public static void Check(IEnumerable<SyntaxToken> tokens)
    {
        var brackets = 0;
        var punctuation = 0;
        foreach (var token in tokens)
        {
            var kind = token.Kind();
            brackets = Math.Max(0, brackets + DepthChange(kind));
            Limits.CheckNesting(brackets);

            // A run such as "[][][]" or "***" nests types with no bracket left open.
            punctuation = SyntaxFacts.IsPunctuation(kind) ? punctuation + 1 : 0;
            Limits.CheckNesting(punctuation / 3);
        }
    }

    /// <summary>Checks a parsed declaration, before it is walked.</summary>
    /// <exception cref="LimitException">It is nested too deeply.</exception>
    public static void Check(SyntaxNode root)
    {
        var pending = new Stack<(SyntaxNode Node, int Depth)>([(root, 0)]);
        while (pending.TryPop(out var current))
        {
            if (current.Depth > MaxSyntaxDepth)
            {
                Limits.CheckNesting(current.Depth);
            }

            foreach (var child in current.Node.ChildNodes())
            {
                pending.Push((child, current.Depth + 1));
            }
        }
    }

    /// <summary>Checks text before it is cut into tokens, since the lexer recurses into interpolated strings.</summary>
    /// <exception cref="LimitException">It may have too many of them within each other.</exception>
    public static void CheckInterpolation(string text)
    {
        var count = 0;
        var quote = '\0';
        for (var i = 0; i < text.Length; i++)
        {
            var character = text[i];
            if (character == '\n' || character == quote)
            {
                quote = '\0';
            }
            else if (quote != '\0' && character == '\\')
            {
                i++;
            }
            else if (quote == '\0' && character is '"' or '\'')
            {
                quote = character;
            }
            else if (quote == '\0' && character == '$' && text.AsSpan(i + 1) is ['"' or '@', ..])
            {
                Limits.CheckNesting(++count);
            }
        }
    }

    private static int DepthChange(SyntaxKind kind) =>
        kind switch
        {
            SyntaxKind.OpenParenToken or SyntaxKind.OpenBracketToken => 1,
            SyntaxKind.OpenBraceToken or SyntaxKind.LessThanToken => 1,
            SyntaxKind.CloseParenToken or SyntaxKind.CloseBracketToken => -1,
            SyntaxKind.CloseBraceToken or SyntaxKind.GreaterThanToken => -1,
            _ => 0,
        };
}
