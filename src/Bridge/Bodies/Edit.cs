using Microsoft.CodeAnalysis;

namespace Plastic.Bridge.Bodies;

/// <summary>Puts text in the place of a range of characters, which may be empty.</summary>
internal sealed record Edit(int Start, int End, string Text)
{
    public static Edit Replace(SyntaxNodeOrToken part, string text) => new(part.SpanStart, part.Span.End, text);

    public static Edit Before(SyntaxNodeOrToken part, string text) => new(part.SpanStart, part.SpanStart, text);

    public static Edit After(SyntaxNodeOrToken part, string text) => new(part.Span.End, part.Span.End, text);

    public static List<Edit> Wrap(SyntaxNode part, string before, string after) =>
        [Before(part, before), After(part, after)];

    /// <summary>
    /// Keeps some parts of a node, and replaces the text around them. There is one more gap than there are parts: the
    /// first goes before the first part, and each other follows a part.
    /// </summary>
    public static List<Edit> Keep(SyntaxNode whole, IEnumerable<SyntaxNode> parts, params string[] gaps)
    {
        var edits = new List<Edit>();
        var start = whole.SpanStart;
        foreach (var part in parts)
        {
            edits.Add(new Edit(start, part.SpanStart, gaps[edits.Count]));
            start = part.Span.End;
        }

        edits.Add(new Edit(start, whole.Span.End, gaps[edits.Count]));
        return edits;
    }
}
