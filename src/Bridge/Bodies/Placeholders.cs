using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>Replaces <c>$1</c> and its kin with C#.</summary>
internal static class Placeholders
{
    public const string Result = "__result";
    public const string Caught = "__e";

    /// <summary>What <c>($r)</c> casts to in a void method, until <see cref="Discards"/> has dealt with it.</summary>
    private const string Discard = "__Discard";

    /// <summary>A letter that stands for the dollar sign in other names, where Java allows one.</summary>
    private const char Dollar = SourceUnit.Dollar;

    public static string Argument(int index) => $"__{index + 1}";

    /// <summary>Puts the placeholders back in a compiler's message.</summary>
    public static string Restore(string message) =>
        Regex
            .Replace(message, @"\b__(\d+|e|result)\b", match =>
                match.Value == Result ? "$_" : "$" + match.Groups[1].Value
            )
            .Replace(Dollar, '$');

    /// <summary>Returns the first misuse, if there is one.</summary>
    public static string? Replace(BodyText body, HostClass host)
    {
        var (text, edits) = (body.Current, new List<Edit>());
        foreach (var range in BodyScanner.Scan(text).Words)
        {
            var (word, start, end) = (text[range], range.Start.Value, range.End.Value);
            if (Misuse(word, host) is { } message)
            {
                return body.Show(start, message);
            }

            // An empty list takes a comma with it.
            if (word == "$$" && host.Method.Parameters.IsEmpty)
            {
                var before = text.AsSpan(0, start).TrimEnd();
                var after = text.AsSpan(end).TrimStart();
                (start, end) =
                    after is [',', ..] ? (start, text.Length - after.Length + 1)
                    : before is [.., ','] ? (before.Length - 1, end)
                    : (start, end);
            }

            edits.Add(new Edit(start, end, Translate(word, host)));
        }

        body.Apply(edits);
        return null;
    }

    /// <summary>In a void method, a value that is cast with <c>($r)</c> is computed and dropped.</summary>
    public static IEnumerable<Edit> Discards(SyntaxNode block, int offset)
    {
        foreach (var node in block.DescendantNodes())
        {
            if (
                node is ReturnStatementSyntax { Expression: IdentifierNameSyntax { Identifier.Text: Result } result }
                && !node.Ancestors().Any(outer => outer is AnonymousFunctionExpressionSyntax)
            )
            {
                yield return new Edit(result.SpanStart - offset, result.Span.End - offset, "");
            }
            else if (node is CastExpressionSyntax { Type: IdentifierNameSyntax { Identifier.Text: Discard } } cast)
            {
                var statement =
                    cast.Parent as ReturnStatementSyntax
                    ?? (
                        cast.Parent
                            is AssignmentExpressionSyntax { Left: IdentifierNameSyntax { Identifier.Text: Result } }
                            ? cast.Parent.Parent
                            : cast.Parent
                    );
                if (statement is ReturnStatementSyntax or ExpressionStatementSyntax)
                {
                    yield return new Edit(
                        statement.SpanStart - offset,
                        cast.Expression.SpanStart - offset,
                        cast.Expression is InvocationExpressionSyntax ? "{ " : "{ object __dropped = "
                    );
                    yield return new Edit(
                        cast.Span.End - offset,
                        statement.Span.End - offset,
                        statement is ReturnStatementSyntax ? "; return; }" : "; }"
                    );
                }
                else
                {
                    yield return new Edit(cast.Type.SpanStart - offset, cast.Type.Span.End - offset, "object");
                }
            }
        }
    }

    /// <summary>
    /// Mends a <c>($r)</c> or <c>($w)</c> that C# refuses. They take a void call for null, and convert whatever can be
    /// converted at run time, where a C# cast needs to know that it might.
    /// </summary>
    public static IEnumerable<Edit> Convert(SemanticModel model, CastExpressionSyntax cast)
    {
        var (start, end) = (cast.CloseParenToken.Span.End, cast.Span.End);
        return model.GetTypeInfo(cast.Expression).Type?.SpecialType == SpecialType.System_Void
                ?
                [
                    new Edit(start, start, "new global::System.Func<object>(() => { "),
                    new Edit(end, end, "; return null; })()"),
                ]
            : cast.Expression is CastExpressionSyntax ? []
            : [new Edit(start, start, "(object)")];
    }

    private static int? Number(string word) =>
        word.Length is > 1 and < 8
        && word[0] == '$'
        && int.TryParse(word.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private static string? Misuse(string word, HostClass host) =>
        word switch
        {
            "$_" when host.Role != SourceRole.After => "$_ is the result, which only text that extends a method has.",
            "$e" when host.Role != SourceRole.Catch =>
                "$e is the caught exception, which only the text of a catch has.",
            "$0" when host.Method.IsStatic => "$0 is the instance, and the method is static.",
            _ when Number(word) > host.Method.Parameters.Length =>
                $"There is no {word}: the method has {host.Method.Parameters.Length} parameters.",
            _ => null,
        };

    private static string Translate(string word, HostClass host) =>
        word switch
        {
            "$0" => "this",
            "$_" => Result,
            "$e" => Caught,
            "$$" => string.Join(
                ", ",
                host.Method.Parameters.Select(parameter =>
                    HostClass.Keyword(parameter.RefKind) + Argument(parameter.Ordinal)
                )
            ),
            "$args" =>
                $"(new object[] {{ {string.Join(", ", host.Method.Parameters.Select(parameter => Argument(parameter.Ordinal)))} }})",
            "$sig" =>
                $"(new global::System.Type[] {{ {string.Join(", ", host.Method.Parameters.Select(parameter => $"typeof({host.Spell(parameter.Type)})"))} }})",
            "$type" => $"(typeof({host.Spell(host.Method.ReturnType)}))",
            "$class" => $"(typeof({host.Spell(host.Class)}))",
            "$r" => host.Method.ReturnsVoid ? Discard : host.Spell(host.Method.ReturnType),
            "$w" => "object",
            _ => Number(word) is { } number ? Argument(number - 1) : word.Replace('$', Dollar),
        };
}
