using Plastic.Bridge.Bodies.Java;

namespace Plastic.Bridge.Bodies;

/// <summary>Turns <c>Shop.Outer+Inner</c>, which is a nested type's <see cref="Type.FullName"/>, into C#.</summary>
internal static class NestedTypeNames
{
    /// <param name="text">The body.</param>
    /// <param name="isType">Tells whether a type has that name in metadata.</param>
    public static List<Edit> Repair(string text, Func<string, bool> isType)
    {
        if (!text.Contains('+'))
        {
            return [];
        }

        var tokens = new Tokens(text);
        var edits = new List<Edit>();
        var name = "";
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens.IsName(i))
            {
                name = name is [.., '.' or '+'] ? name + tokens.At(i) : tokens.At(i);
            }
            else if (tokens.At(i) == ".")
            {
                name += ".";
            }
            else if (name.Length > 0 && IsTightPlus(tokens, i) && isType($"{name}+{tokens.At(i + 1)}"))
            {
                name += "+";
                edits.Add(Edit.Replace(tokens[i], "."));
            }
            else
            {
                name = "";
            }
        }

        return edits;
    }

    private static bool IsTightPlus(Tokens tokens, int i) =>
        tokens.At(i) == "+"
        && tokens.IsName(i + 1)
        && tokens[i - 1].Span.End == tokens[i].SpanStart
        && tokens[i].Span.End == tokens[i + 1].SpanStart;
}
