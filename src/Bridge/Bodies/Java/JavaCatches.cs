using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Makes a catch take what it would in Java, whose exceptions form other families than those of .NET.
/// </summary>
internal static class JavaCatches
{
    private const string Error = "InvalidProgramException";

    // A bad index is an ArgumentException in .NET, and no IllegalArgumentException in Java.
    private const string BadIndex =
        "global::System.ArgumentOutOfRangeException { ParamName: \"index\" or \"startIndex\" }";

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

    /// <summary>The pattern for what Java's exception of that name takes; null if that is one .NET type.</summary>
    public static string? PatternOf(string? word, JavaReading reading)
    {
        if (word is null || !Families.TryGetValue(word, out var family))
        {
            return null;
        }

        var pattern = string.Join(" or ", family.Select(type => "global::System." + type));
        var leavesIndexes = word == "IllegalArgumentException" && reading.UsesLibrary;
        return leavesIndexes ? $"({pattern}) and not {BadIndex}" : pattern;
    }

    /// <summary>Null if the name needs no more than its usual translation.</summary>
    public static List<Edit>? Translate(BoundBody body, SyntaxNode name, string word)
    {
        if (word == "Error" && name.Parent is ObjectCreationExpressionSyntax)
        {
            return [Edit.Replace(name, "global::System." + Error)];
        }

        if (PatternOf(word, body.Java) is not { } pattern)
        {
            return null;
        }

        // A filter that the worker did not write stands for the types of a multi-catch.
        if (name.FirstAncestorOrSelf<CatchFilterClauseSyntax>() is { } types && !body.CameFrom(types, "when"))
        {
            return [Edit.Replace(name, $"({pattern})")];
        }

        if (name.Parent is not CatchDeclarationSyntax { Parent: CatchClauseSyntax clause } declaration)
        {
            return null;
        }

        var variable = declaration.Identifier.Text is { Length: > 0 } given ? given : $"__caught{name.SpanStart}";
        var opening = $"(global::System.Exception {variable}) when (({variable} is {pattern})";
        if (clause.Filter is not { } filter)
        {
            return [Edit.Replace(declaration, opening + ")")];
        }

        return
        [
            new Edit(declaration.SpanStart, filter.OpenParenToken.SpanStart, opening + " && "),
            Edit.After(filter, ")"),
        ];
    }

    /// <summary>
    /// Several Java types are one type here, and C# refuses a catch that can never run. A filter on each earlier catch
    /// makes it legal.
    /// </summary>
    public static IEnumerable<Edit> AllowUnreachable(CatchClauseSyntax? later)
    {
        if (later?.Parent is not TryStatementSyntax statement)
        {
            return [];
        }

        return statement
            .Catches.TakeWhile(earlier => earlier != later)
            .Where(earlier => earlier is { Filter: null, Declaration: not null })
            .Where(earlier => IsTranslated(earlier) || IsTranslated(later))
            .Select(earlier => Edit.Before(earlier.Block, "when (true) "));
    }

    private static bool IsTranslated(CatchClauseSyntax clause) =>
        clause.Declaration?.Type.ToString().StartsWith("global::", StringComparison.Ordinal) == true;
}
