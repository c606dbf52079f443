namespace Plastic.Bridge.Bodies;

/// <summary>
/// Finds the words of a body that have a dollar sign, outside strings and comments but inside the holes of interpolated
/// strings. Roslyn's lexer cannot do this: it reads <c>$$</c> as the start of a string. It makes one pass, without
/// recursion.
/// </summary>
internal sealed class BodyScanner
{
    private readonly string _text;
    private readonly Stack<(Literal Literal, int Depth)> _holes = new();
    private int _at;
    private int _depth;

    private BodyScanner(string text) => _text = text;

    /// <summary>Where the words are, in order.</summary>
    public List<Range> Words { get; } = [];

    /// <summary>The deepest nesting of brackets and holes.</summary>
    public int Depth { get; private set; }

    public static BodyScanner Scan(string text)
    {
        var scanner = new BodyScanner(text);
        while (scanner._at < text.Length)
        {
            scanner.ReadCode();
        }

        return scanner;
    }

    private static bool IsWordPart(char c) => c is '_' or '$' || char.IsLetterOrDigit(c);

    private static bool IsLineEnd(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    private char Peek(int ahead = 0) => _at + ahead < _text.Length ? _text[_at + ahead] : '\0';

    /// <summary>How often the character repeats from that position on.</summary>
    private int RunLength(char c, int from)
    {
        var length = _text.AsSpan(from).IndexOfAnyExcept(c);
        return length >= 0 ? length : _text.Length - from;
    }

    /// <summary>Reads one comment, literal, word or other character.</summary>
    private void ReadCode()
    {
        var c = Peek();
        if (c == '/' && Peek(1) == '/')
        {
            SkipWhile(next => !IsLineEnd(next));
        }
        else if (c == '/' && Peek(1) == '*')
        {
            var end = _text.IndexOf("*/", _at + 2, StringComparison.Ordinal);
            _at = end >= 0 ? end + 2 : _text.Length;
        }
        else if (c == '\'')
        {
            _at++;
            ReadLiteral(new Literal('\'', 1, 0, false));
        }
        else if (c is '"' or '$' or '@' && StartLiteral() is { } literal)
        {
            ReadLiteral(literal);
        }
        else if (IsWordPart(c))
        {
            ReadWord();
        }
        else if (c is '}' or ':' && IsDirectlyInHole())
        {
            CloseHole();
        }
        else
        {
            ReadPunctuation(c);
        }
    }

    private bool IsDirectlyInHole() => _holes.TryPeek(out var hole) && hole.Depth == _depth;

    private void CloseHole()
    {
        // A colon starts the hole's format, which is text.
        SkipWhile(next => next != '}');
        var literal = _holes.Pop().Literal;
        _at = Math.Min(_at + literal.Dollars, _text.Length);
        _depth--;
        ReadLiteral(literal);
    }

    private void ReadPunctuation(char c)
    {
        _at++;
        var leastDepth = _holes.TryPeek(out var hole) ? hole.Depth : 0;
        if (c is '(' or '[' or '{')
        {
            Deepen();
        }
        else if (c is ')' or ']' or '}' && _depth > leastDepth)
        {
            _depth--;
        }
    }

    private void Deepen()
    {
        _depth++;
        Depth = Math.Max(Depth, _depth);
    }

    private void SkipWhile(Func<char, bool> test)
    {
        while (_at < _text.Length && test(_text[_at]))
        {
            _at++;
        }
    }

    private void ReadWord()
    {
        var start = _at;
        SkipWhile(IsWordPart);

        // In return$"{x}" the last dollar belongs to the string.
        var endsInDollar = _text[_at - 1] == '$' && _text[start] != '$';
        var stringFollows = Peek() == '"' || (Peek() == '@' && Peek(1) == '"');
        if (endsInDollar && stringFollows)
        {
            _at = start + _text.AsSpan(start, _at - start).TrimEnd('$').Length;
        }

        if (_text.AsSpan(start, _at - start).Contains('$'))
        {
            Words.Add(start.._at);
        }
    }

    /// <summary>Reads the opening of a string. Returns null, and reads nothing, if none starts here.</summary>
    private Literal? StartLiteral()
    {
        var verbatim = Peek() == '@';
        var at = _at + (verbatim ? 1 : 0);
        var dollars = RunLength('$', at);
        at += dollars;
        if (!verbatim && Peek(at - _at) == '@')
        {
            verbatim = true;
            at++;
        }

        var quotes = RunLength('"', at);
        var raw = quotes >= 3 && !verbatim;
        if (quotes == 0 || (dollars > 1 && !raw))
        {
            return null;
        }

        var literal = new Literal('"', raw ? quotes : 1, dollars, verbatim);
        _at = at + literal.Quotes;
        return literal;
    }

    /// <summary>Reads a literal's text, up to its end or its next hole.</summary>
    private void ReadLiteral(Literal literal)
    {
        while (_at < _text.Length)
        {
            var c = Peek();
            if (literal.IsEscape(c, Peek(1)))
            {
                _at += 2;
                continue;
            }

            var run = literal.IsRaw && c is '"' or '{' ? RunLength(c, _at) : 1;
            _at += run;
            if (c == '{' && literal.OpensHole(run))
            {
                Deepen();
                _holes.Push((literal, _depth));
                return;
            }

            var isClosed = c == literal.Quote && run >= literal.Quotes;
            if (isClosed || (IsLineEnd(c) && literal.IsRegular))
            {
                return;
            }
        }
    }

    private sealed record Literal(char Quote, int Quotes, int Dollars, bool IsVerbatim)
    {
        public bool IsRaw => Quotes > 1;

        public bool IsRegular => !IsRaw && !IsVerbatim;

        public bool OpensHole(int braces) => Dollars > 0 && braces >= Dollars;

        /// <summary>Whether the two characters stand for one of the text.</summary>
        public bool IsEscape(char first, char second) =>
            first switch
            {
                '\\' => IsRegular,
                '{' => !IsRaw && second == '{',
                '"' => IsVerbatim && second == '"',
                _ => false,
            };
    }
}
