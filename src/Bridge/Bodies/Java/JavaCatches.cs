using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>Makes a catch take what it would in Java, where the two families of exceptions are arranged differently.</summary>
internal static class JavaCatches
{
    private const string Error = "InvalidProgramException";

    private static readonly Dictionary<string, string[]> Families = new()
    {
        ["Error"] =
        [
            Error,
            "OutOfMemoryException",
            "InsufficientExecutionStackException",
            "TypeLoadException",
            "TypeInitializationException",
            "MissingMemberException",
            "BadImageFormatException",
        ],
        ["IllegalArgumentException"] = ["ArgumentException", "FormatException"],
        ["IndexOutOfBoundsException"] = ["IndexOutOfRangeException", "ArgumentOutOfRangeException"],
        ["StringIndexOutOfBoundsException"] = ["IndexOutOfRangeException", "ArgumentOutOfRangeException"],
    };

    /// <summary>Null if the name needs no more than its usual translation.</summary>
    public static List<Edit>? Translate(SyntaxNode name, string word)
    {
        if (word == "Error" && name.Parent is ObjectCreationExpressionSyntax)
        {
            return [new Edit(name.SpanStart, name.Span.End, "global::System." + Error)];
        }

        if (
            name.Parent is not CatchDeclarationSyntax { Parent: CatchClauseSyntax clause } declaration
            || !Families.TryGetValue(word, out var family)
        )
        {
            return null;
        }

        var variable = declaration.Identifier.Text is { Length: > 0 } given ? given : $"__caught{name.SpanStart}";
        var test =
            $"(global::System.Exception {variable}) when (({variable} is {string.Join(" or ", family.Select(type => "global::System." + type))})";
        return clause.Filter is { } filter
            ?
            [
                new Edit(declaration.SpanStart, filter.OpenParenToken.SpanStart, test + " && "),
                new Edit(filter.Span.End, filter.Span.End, ")"),
            ]
            : [new Edit(declaration.SpanStart, declaration.Span.End, test + ")")];
    }

    /// <summary>Several Java types are one here, so a catch of the second never runs. A filter on the first makes that legal.</summary>
    public static IEnumerable<Edit> Wider(CatchClauseSyntax? later) =>
        later?.Parent is not TryStatementSyntax statement
            ? []
            : statement
                .Catches.TakeWhile(earlier => earlier != later)
                .Where(earlier =>
                    earlier is { Filter: null, Declaration: not null } && (IsTranslated(earlier) || IsTranslated(later))
                )
                .Select(earlier => new Edit(earlier.Block.SpanStart, earlier.Block.SpanStart, "when (true) "));

    private static bool IsTranslated(CatchClauseSyntax clause) =>
        clause.Declaration?.Type.ToString().StartsWith("global::", StringComparison.Ordinal) == true;
}
