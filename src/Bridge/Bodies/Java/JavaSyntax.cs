using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>Mends the Java that keeps a body from parsing: <c>final</c>, <c>instanceof</c>, <c>synchronized</c>, <c>X.class</c>, <c>int a[]</c>, and C# keywords used as names.</summary>
internal sealed class JavaSyntax(List<SyntaxToken> tokens)
{
    // C#'s keywords that are none in Java.
    private static readonly HashSet<string> FreeInJava = new(
        (
            "as base bool checked decimal delegate event explicit extern fixed foreach implicit in internal is lock namespace object operator out override "
            + "params readonly ref sbyte sealed sizeof stackalloc string struct typeof uint ulong unchecked unsafe ushort using virtual"
        ).Split(' ')
    );

    /// <summary>Call this only for text that does not parse. <paramref name="isMember"/> tells the names of the class's members.</summary>
    public static IEnumerable<Edit> Repair(string text, Func<string, bool> isMember) =>
        new JavaSyntax([.. SyntaxFactory.ParseTokens(text)]).Edits(isMember);

    private static Edit Replace(SyntaxToken token, string text) => new(token.SpanStart, token.Span.End, text);

    private string At(int i) => i >= 0 && i < tokens.Count ? tokens[i].Text : "";

    private bool IsName(int i) =>
        i >= 0
        && i < tokens.Count
        && At(i) != "instanceof"
        && (tokens[i].IsKind(SyntaxKind.IdentifierToken) || SyntaxFacts.IsPredefinedType(tokens[i].Kind()));

    private bool IsArrayName(int i) =>
        IsName(i - 1)
        && (IsName(i) || FreeInJava.Contains(At(i)))
        && At(i + 1) == "["
        && At(i + 2) == "]"
        && At(i + 3) is "=" or ";";

    private IEnumerable<Edit> Edits(Func<string, bool> isMember)
    {
        var declared = Enumerable
            .Range(0, tokens.Count)
            .Where(i =>
                FreeInJava.Contains(At(i))
                && (
                    At(i + 1) == "="
                    || IsArrayName(i)
                    || ((IsName(i - 1) || (At(i - 1) == "]" && At(i - 2) == "[")) && At(i + 1) is ";" or "," or ")")
                )
            )
            .Select(At)
            .ToHashSet();
        for (var i = 0; i < tokens.Count; i++)
        {
            var (token, word) = (tokens[i], At(i));
            if (word == "class" && At(i - 1) == "." && TypeStart(i - 2) is >= 0 and var start)
            {
                yield return new Edit(tokens[start].SpanStart, tokens[start].SpanStart, "typeof(");
                yield return new Edit(tokens[i - 1].SpanStart, token.Span.End, ")");
            }
            else if (
                FreeInJava.Contains(word)
                && (At(i - 1) == "." || ((declared.Contains(word) || isMember(word)) && !IsName(i + 1)))
            )
            {
                yield return Replace(token, "@" + word);
            }
            else if (word == "instanceof" && IsName(i + 1))
            {
                yield return Replace(token, "is");
            }
            else if (word == "final" && IsName(i + 1) && At(i + 2) is not ("=" or ";"))
            {
                yield return Replace(token, "");
            }
            else if (IsArrayName(i - 1))
            {
                yield return new Edit(tokens[i - 2].Span.End, tokens[i - 2].Span.End, "[]");
                yield return new Edit(token.SpanStart, tokens[i + 1].Span.End, "");
            }
            else if (word == "synchronized" && At(i + 1) == "(" && At(i - 1) != ".")
            {
                yield return Replace(token, "lock");
            }
        }
    }

    /// <summary>Where the type that ends at this token starts, or -1.</summary>
    private int TypeStart(int end)
    {
        while (At(end) == "]" && At(end - 1) == "[")
        {
            end -= 2;
        }

        while (IsName(end) && At(end - 1) == ".")
        {
            end -= 2;
        }

        return IsName(end) ? end : -1;
    }
}
