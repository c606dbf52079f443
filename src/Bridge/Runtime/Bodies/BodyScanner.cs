namespace Plastic.Bridge.Bodies;

/// <summary>
/// Finds the words of a body that have a dollar sign, outside strings and comments but inside the holes of interpolated
/// strings. Roslyn's lexer cannot do this: it reads <c>$$</c> as the start of a string. It makes one pass, without recursion.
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
            scanner.Code();
        }

        return scanner;
    }

    private static bool IsWordPart(char c) => c is '_' or '$' || char.IsLetterOrDigit(c);

    private static bool IsLineEnd(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    private char Peek(int ahead = 0) => _at + ahead < _text.Length ? _text[_at + ahead] : '\0';

    private int Run(char c, int from) =>
        _text.AsSpan(from).IndexOfAnyExcept(c) is >= 0 and var length ? length : _text.Length - from;

    private void Code()
    {
        var c = Peek();
        if (c == '/' && Peek(1) == '/')
        {
            SkipWhile(next => !IsLineEnd(next));
        }
        else if (c == '/' && Peek(1) == '*')
        {
            _at = _text.IndexOf("*/", _at + 2, StringComparison.Ordinal) is >= 0 and var end ? end + 2 : _text.Length;
        }
        else if (c == '\'')
        {
            _at++;
            Text(new Literal('\'', 1, 0, false));
        }
        else if (c is '"' or '$' or '@' && StartLiteral() is { } literal)
        {
            Text(literal);
        }
        else if (IsWordPart(c))
        {
            Word();
        }
        else if (c is '}' or ':' && _holes.TryPeek(out var hole) && hole.Depth == _depth)
        {
            // A colon starts the hole's format, which is text.
            SkipWhile(next => next != '}');
            _at = Math.Min(_at + hole.Literal.Dollars, _text.Length);
            _depth--;
            Text(_holes.Pop().Literal);
        }
        else
        {
            _at++;
            Nest(
                c is '(' or '[' or '{' ? 1
                : c is ')' or ']' or '}' && _depth > (_holes.TryPeek(out hole) ? hole.Depth : 0) ? -1
                : 0
            );
        }
    }

    private void Nest(int step) => Depth = Math.Max(Depth, _depth += step);

    private void SkipWhile(Func<char, bool> test)
    {
        while (_at < _text.Length && test(_text[_at]))
        {
            _at++;
        }
    }

    private void Word()
    {
        var start = _at;
        SkipWhile(IsWordPart);

        // In return$"{x}" the last dollar belongs to the string.
        if (_text[_at - 1] == '$' && _text[start] != '$' && (Peek() == '"' || (Peek() == '@' && Peek(1) == '"')))
        {
            _at = start + _text.AsSpan(start, _at - start).TrimEnd('$').Length;
        }

        if (_text.AsSpan(start, _at - start).Contains('$'))
        {
            Words.Add(start.._at);
        }
    }

    private Literal? StartLiteral()
    {
        var verbatim = Peek() == '@';
        var at = _at + (verbatim ? 1 : 0);
        var dollars = Run('$', at);
        at += dollars;
        if (!verbatim && at < _text.Length && _text[at] == '@')
        {
            (verbatim, at) = (true, at + 1);
        }

        var quotes = Run('"', at);
        var raw = quotes >= 3 && !verbatim;
        if (quotes == 0 || (dollars > 1 && !raw))
        {
            return null;
        }

        _at = at + (raw ? quotes : 1);
        return new Literal('"', raw ? quotes : 1, dollars, verbatim);
    }

    /// <summary>Reads a literal's text, up to its end or its next hole.</summary>
    private void Text(Literal literal)
    {
        var raw = literal.Quotes > 1;
        while (_at < _text.Length)
        {
            var c = Peek();
            var run = raw && c is '"' or '{' ? Run(c, _at) : 1;
            var doubled = !raw && Peek(1) == c && (c == '{' || (c == '"' && literal.IsVerbatim));
            _at += doubled || (c == '\\' && !raw && !literal.IsVerbatim) ? 2 : run;
            if (!doubled && c == '{' && literal.Dollars > 0 && run >= literal.Dollars)
            {
                Nest(1);
                _holes.Push((literal, _depth));
                return;
            }

            if (
                (!doubled && c == literal.Quote && run >= literal.Quotes)
                || (IsLineEnd(c) && !raw && !literal.IsVerbatim)
            )
            {
                return;
            }
        }
    }

    private sealed record Literal(char Quote, int Quotes, int Dollars, bool IsVerbatim);
}
