namespace Plastic.Bridge.Bodies.Java;

/// <summary>Mends Java's for-each and multi-catch, in text that does not parse.</summary>
internal static class JavaStatements
{
    public static List<Edit> Repair(string text)
    {
        var tokens = new Tokens(text);
        var edits = new List<Edit>();
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens.At(i) == "for" && tokens.At(i + 1) == "(")
            {
                edits.AddRange(ForEach(tokens, i));
            }
            else if (tokens.At(i) == "catch" && tokens.At(i + 1) == "(")
            {
                edits.AddRange(MultiCatch(tokens, i + 1));
            }
        }

        return edits;
    }

    /// <summary><c>for (String s : all)</c> becomes <c>foreach (String s in all)</c>.</summary>
    private static List<Edit> ForEach(Tokens tokens, int start)
    {
        var end = FindFirst(tokens, start + 2, ":", ";", "=", "(", ")");
        return tokens.At(end) == ":" ? [Edit.Replace(tokens[start], "foreach"), Edit.Replace(tokens[end], " in ")] : [];
    }

    /// <summary><c>catch (A | B e)</c> becomes <c>catch (Exception e) when (e is A or B)</c>.</summary>
    private static List<Edit> MultiCatch(Tokens tokens, int opening)
    {
        var closing = FindFirst(tokens, opening, ")");
        var bars = Enumerable.Range(opening, closing - opening).Where(i => tokens.At(i) == "|").ToList();
        if (bars.Count == 0 || !tokens.IsName(closing - 1) || !tokens.IsName(closing - 2))
        {
            return [];
        }

        var variable = tokens.At(closing - 1);
        return
        [
            Edit.Replace(tokens[opening], $"(global::System.Exception {variable}) when ({variable} is "),
            .. bars.Select(bar => Edit.Replace(tokens[bar], " or ")),
            Edit.Replace(tokens[closing - 1], ""),
        ];
    }

    private static int FindFirst(Tokens tokens, int start, params string[] wanted)
    {
        var index = start;
        while (index < tokens.Count && !wanted.Contains(tokens.At(index)))
        {
            index++;
        }

        return index;
    }
}
