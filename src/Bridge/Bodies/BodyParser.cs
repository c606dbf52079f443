using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Bridge.Bodies.Java;

namespace Plastic.Bridge.Bodies;

/// <summary>Makes a body parse as one block, so that nothing in it can close the method around it.</summary>
internal static class BodyParser
{
    private const string Opening = "{\n";
    private const string MissingBrace = "CS1513";
    private const string OpenComment = "CS1035";

    public static CSharpParseOptions Options { get; } = new(LanguageVersion.Latest, DocumentationMode.None);

    /// <summary>Mends the text. Returns why it does not parse, or null if it does.</summary>
    public static string? Parse(BodyText text, HostClass host)
    {
        if (FindOpenComment(text.Current) is { } comment)
        {
            return text.Show(comment, $"The comment is not closed: '*/' expected ({OpenComment}).");
        }

        var block = Block(text);
        if (FirstError(block) is not null)
        {
            text.Apply(JavaSyntax.Repair(text.Current, name => !host.Class.GetMembers(name).IsEmpty));
            host.Java.UsesLibrary |= text.Apply(JavaStatements.Repair(text.Current));
            block = Block(text);
        }

        if (FindTooDeep(block, 0) is { } deep)
        {
            return text.Show(deep.SpanStart - Opening.Length, $"The body is refused: {BodyLimits.TooDeep}.");
        }

        if (FirstError(block) is { } error)
        {
            return text.Show(error.Location.SourceSpan.Start - Opening.Length, BodyErrors.Reword(error, host));
        }

        var discards = host.Method.ReturnsVoid ? Placeholders.Discards(block) : [];
        text.Apply(OwnInstances.CastThis(block, host).Concat(discards), Opening.Length);
        return null;
    }

    private static StatementSyntax Block(BodyText text) =>
        SyntaxFactory.ParseStatement($"{Opening}{text.Current}\n}}", options: Options, consumeFullText: true);

    // A missing brace is most often the consequence of another error, so it comes last.
    private static Diagnostic? FirstError(SyntaxNode node) =>
        node.GetDiagnostics()
            .Where(found => found.Severity == DiagnosticSeverity.Error)
            .MinBy(found => (found.Id == MissingBrace, found.Location.SourceSpan.Start));

    // Parsing the block does not find an open comment, which Roslyn counts as part of the end of the file.
    private static int? FindOpenComment(string text)
    {
        if (!text.Contains("/*", StringComparison.Ordinal))
        {
            return null;
        }

        return SyntaxFactory
            .ParseTokens(text, options: Options)
            .SelectMany(token => token.LeadingTrivia.Concat(token.TrailingTrivia))
            .Where(trivia => trivia.GetDiagnostics().Any(found => found.Id == OpenComment))
            .Select(trivia => (int?)trivia.SpanStart)
            .FirstOrDefault();
    }

    private static SyntaxNode? FindTooDeep(SyntaxNode node, int depth)
    {
        if (depth > BodyLimits.MaxDepth + 2)
        {
            return node;
        }

        return node.ChildNodes()
            .Select(child => FindTooDeep(child, Nests(child) ? depth + 1 : depth))
            .FirstOrDefault(found => found is not null);
    }

    // Chains such as a + b + c, a.B().C() and else-if are long, not deep.
    private static bool Nests(SyntaxNode node) =>
        node
            is BlockSyntax
                or PrefixUnaryExpressionSyntax
                or CastExpressionSyntax
                or AnonymousFunctionExpressionSyntax
                or ConditionalExpressionSyntax
                or TypeArgumentListSyntax
                or AssignmentExpressionSyntax
                or StatementSyntax { Parent: StatementSyntax and not BlockSyntax };
}
