namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Mends the Java that keeps a body from parsing: <c>final</c>, <c>instanceof</c>, <c>synchronized</c>, <c>X.class</c>,
/// <c>int a[]</c>, and C# keywords used as names.
/// </summary>
internal sealed class JavaSyntax
{
    // C#'s keywords that are none in Java.
    private static readonly HashSet<string> FreeInJava = new(
        (
            "as base bool checked decimal delegate event explicit extern fixed foreach implicit in internal is lock "
            + "namespace object operator out override params readonly ref sbyte sealed sizeof stackalloc string "
            + "struct typeof uint ulong unchecked unsafe ushort using virtual"
        ).Split(' ')
    );

    private readonly Tokens _tokens;
    private readonly Func<string, bool> _isMember;

    /// <summary>The keywords that the text declares as variables.</summary>
    private readonly HashSet<string> _variables;

    private JavaSyntax(string text, Func<string, bool> isMember)
    {
        _tokens = new Tokens(text);
        _isMember = isMember;
        _variables = [.. Enumerable.Range(0, _tokens.Count).Where(DeclaresKeyword).Select(At)];
    }

    /// <summary>Call this only for text that does not parse.</summary>
    /// <param name="text">The body.</param>
    /// <param name="isMember">Tells the names of the class's members.</param>
    public static IEnumerable<Edit> Repair(string text, Func<string, bool> isMember)
    {
        var syntax = new JavaSyntax(text, isMember);
        return Enumerable.Range(0, syntax._tokens.Count).SelectMany(syntax.EditsAt);
    }

    private string At(int i) => _tokens.At(i);

    private bool IsName(int i) => _tokens.IsName(i);

    private List<Edit> EditsAt(int i)
    {
        var token = _tokens[i];
        switch (token.Text)
        {
            case "class" when At(i - 1) == "." && TypeStart(i - 2) is { } start:
                return
                [
                    Edit.Before(_tokens[start], "typeof("),
                    new Edit(_tokens[i - 1].SpanStart, token.Span.End, ")"),
                ];
            case "instanceof" when IsName(i + 1):
                return [Edit.Replace(token, "is")];
            case "final" when IsName(i + 1) && At(i + 2) is not ("=" or ";"):
                return [Edit.Replace(token, "")];
            case "[" when IsArrayName(i - 1):
                var end = AfterBrackets(i);
                return
                [
                    Edit.After(_tokens[i - 2], string.Concat(Enumerable.Range(i, end - i).Select(At))),
                    new Edit(token.SpanStart, _tokens[end - 1].Span.End, ""),
                ];
            case "synchronized" when At(i + 1) == "(" && At(i - 1) != ".":
                return [Edit.Replace(token, "lock")];
            default:
                return IsKeywordAsName(i) ? [Edit.Replace(token, "@" + token.Text)] : [];
        }
    }

    /// <summary>Whether this is the <c>a</c> of <c>int a[] =</c> or <c>int a[][];</c>.</summary>
    private bool IsArrayName(int i)
    {
        var followsType = IsName(i - 1) || _tokens.IsEmptyBrackets(i - 2);
        var isName = IsName(i) || FreeInJava.Contains(At(i));
        return followsType && isName && _tokens.IsEmptyBrackets(i + 1) && At(AfterBrackets(i + 1)) is "=" or ";";
    }

    private int AfterBrackets(int i)
    {
        while (_tokens.IsEmptyBrackets(i))
        {
            i += 2;
        }

        return i;
    }

    private bool DeclaresKeyword(int i)
    {
        if (!FreeInJava.Contains(At(i)))
        {
            return false;
        }

        var followsType = IsName(i - 1) || _tokens.IsEmptyBrackets(i - 2);
        return At(i + 1) == "=" || IsArrayName(i) || (followsType && At(i + 1) is ";" or "," or ")" or ":");
    }

    private bool IsKeywordAsName(int i)
    {
        if (!FreeInJava.Contains(At(i)))
        {
            return false;
        }

        var isKnownName = _variables.Contains(At(i)) || _isMember(At(i));
        return At(i - 1) == "." || (isKnownName && !IsName(i + 1));
    }

    /// <summary>Where the type that ends at this token starts; null if none ends there.</summary>
    private int? TypeStart(int end)
    {
        while (_tokens.IsEmptyBrackets(end - 1))
        {
            end -= 2;
        }

        while (IsName(end) && At(end - 1) == ".")
        {
            end -= 2;
        }

        return IsName(end) ? end : null;
    }
}
