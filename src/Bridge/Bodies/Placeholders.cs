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

    private const string ImpossibleCast = "CS0030";

    public static string Argument(int index) => $"__{index + 1}";

    /// <summary>Puts the placeholders back in a compiler's message.</summary>
    public static string Restore(string message)
    {
        static string Placeholder(Match name) => name.Value == Result ? "$_" : "$" + name.Groups[1].Value;
        return Regex.Replace(message, @"\b__(\d+|e|result)\b", Placeholder).Replace(SourceUnit.Dollar, '$');
    }

    /// <summary>Returns the first misuse, if there is one.</summary>
    public static string? Replace(BodyText body, HostClass host)
    {
        var text = body.Current;
        var edits = new List<Edit>();
        foreach (var range in BodyScanner.Scan(text).Words)
        {
            var word = text[range];
            if (Misuse(word, host) is { } message)
            {
                return body.Show(range.Start.Value, message);
            }

            var edit = new Edit(range.Start.Value, range.End.Value, Translate(word, host));
            var isEmptyList = word == "$$" && host.Method.Parameters.IsEmpty;
            edits.Add(isEmptyList ? WithNeighbouringComma(edit, text) : edit);
        }

        body.Apply(edits);
        return null;
    }

    /// <summary>In a void method, a value that is cast with <c>($r)</c> is computed and dropped.</summary>
    public static IEnumerable<Edit> Discards(SyntaxNode block)
    {
        var edits = new List<Edit>();
        foreach (var node in block.DescendantNodes())
        {
            if (node is ReturnStatementSyntax { Expression: { } value } && IsNamed(value, Result) && !IsInLambda(node))
            {
                edits.Add(Edit.Replace(value, ""));
            }
            else if (node is CastExpressionSyntax cast && IsNamed(cast.Type, Discard))
            {
                edits.AddRange(Drop(cast));
            }
        }

        return edits;
    }

    /// <summary>
    /// Mends a <c>($r)</c> or <c>($w)</c> that C# refuses. They take a void call for null, and convert whatever can be
    /// converted at run time, where a C# cast needs to know that it might.
    /// </summary>
    public static IEnumerable<Edit> MendCast(BoundBody body, Diagnostic error)
    {
        if (error.Id != ImpossibleCast || body.NodeOf(error) is not CastExpressionSyntax cast)
        {
            return [];
        }

        if (!body.CameFrom(cast.Type, "$r") && !body.CameFrom(cast.Type, "$w"))
        {
            return [];
        }

        if (body.TypeOf(cast.Expression)?.SpecialType == SpecialType.System_Void)
        {
            return
            [
                Edit.After(cast.CloseParenToken, "new global::System.Func<object>(() => { "),
                Edit.After(cast, "; return null; })()"),
            ];
        }

        return cast.Expression is CastExpressionSyntax ? [] : [Edit.After(cast.CloseParenToken, "(object)")];
    }

    private static Edit WithNeighbouringComma(Edit edit, string text)
    {
        var after = text.AsSpan(edit.End).TrimStart();
        if (after is [',', ..])
        {
            return edit with { End = text.Length - after.Length + 1 };
        }

        var before = text.AsSpan(0, edit.Start).TrimEnd();
        return before is [.., ','] ? edit with { Start = before.Length - 1 } : edit;
    }

    private static bool IsNamed(SyntaxNode node, string name) =>
        node is IdentifierNameSyntax identifier && identifier.Identifier.Text == name;

    private static bool IsInLambda(SyntaxNode node) =>
        node.Ancestors().Any(outer => outer is AnonymousFunctionExpressionSyntax);

    private static List<Edit> Drop(CastExpressionSyntax cast)
    {
        var setsResult = cast.Parent is AssignmentExpressionSyntax assignment && IsNamed(assignment.Left, Result);
        var statement = setsResult ? cast.Parent!.Parent : cast.Parent;
        if (statement is not (ReturnStatementSyntax or ExpressionStatementSyntax))
        {
            return [Edit.Replace(cast.Type, "object")];
        }

        var opening = cast.Expression is InvocationExpressionSyntax ? "{ " : "{ object __dropped = ";
        var closing = statement is ReturnStatementSyntax ? "; return; }" : "; }";
        return Edit.Keep(statement, [cast.Expression], opening, closing);
    }

    /// <summary>The number in <c>$1</c>; null for any other word.</summary>
    private static int? Number(string word)
    {
        if (word is not ['$', .. { Length: < 7 } digits])
        {
            return null;
        }

        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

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

    private static string Translate(string word, HostClass host)
    {
        string Each(Func<IParameterSymbol, string> spell) => string.Join(", ", host.Method.Parameters.Select(spell));
        string TypeOf(ITypeSymbol type) => $"typeof({host.Spell(type)})";
        return word switch
        {
            "$0" => "this",
            "$_" => Result,
            "$e" => Caught,
            "$$" => Each(parameter => HostClass.Keyword(parameter.RefKind) + Argument(parameter.Ordinal)),
            "$args" => $"(new object[] {{ {Each(parameter => Argument(parameter.Ordinal))} }})",
            "$sig" => $"(new global::System.Type[] {{ {Each(parameter => TypeOf(parameter.Type))} }})",
            "$type" => $"({TypeOf(host.Method.ReturnType)})",
            "$class" => $"({TypeOf(host.Class)})",
            "$r" => host.Method.ReturnsVoid ? Discard : host.Spell(host.Method.ReturnType),
            "$w" => "object",
            _ when Number(word) is { } number => Argument(number - 1),

            // Java allows a dollar sign in a name, and C# does not.
            _ => word.Replace('$', SourceUnit.Dollar),
        };
    }
}
