using System.Text;
using System.Text.RegularExpressions;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>Java's <c>String.split</c>. An instance rewrites one regular expression in .NET's syntax.</summary>
internal sealed class JavaRegex
{
    private readonly string _pattern;
    private readonly StringBuilder _result = new();
    private int _at;
    private bool _inClass;

    private JavaRegex(string pattern) => _pattern = pattern;

    public static string[] Split(string text, string pattern) => Split(text, pattern, 0);

    /// <summary>A positive limit is the most parts. With 0, empty parts at the end are dropped.</summary>
    public static string[] Split(string text, string pattern, int limit)
    {
        var parts = new List<string>();
        var start = 0;
        foreach (
            Match match in Regex.Matches(JavaObjects.Receiver(text), Translate(pattern), RegexOptions.CultureInvariant)
        )
        {
            if (parts.Count == limit - 1)
            {
                break;
            }

            // An empty match at the very start makes no empty part.
            if (match.Index + match.Length > 0)
            {
                parts.Add(text[start..match.Index]);
                start = match.Index + match.Length;
            }
        }

        parts.Add(text[start..]);
        while (limit == 0 && start > 0 && parts.Count > 0 && parts[^1].Length == 0)
        {
            parts.RemoveAt(parts.Count - 1);
        }

        return parts.ToArray();
    }

    /// <exception cref="ArgumentException">The pattern has something that .NET would read differently.</exception>
    public static string Translate(string pattern)
    {
        var regex = new JavaRegex(pattern);
        while (regex._at < pattern.Length)
        {
            regex._result.Append(regex.Next());
        }

        return regex._result.ToString();
    }

    /// <summary>The characters of a predefined class. Java's are ASCII, where .NET's are Unicode.</summary>
    private static string? Characters(string name) =>
        name switch
        {
            "d" or "Digit" => "0-9",
            "D" => @"\x00-/:-\uFFFF",
            "w" => "a-zA-Z_0-9",
            "W" => @"\x00-/:-@\[-^`{-\uFFFF",
            "s" or "Space" => @" \t-\r",
            "S" => @"\x00-\x08\x0E-\x1F!-\uFFFF",
            "h" => @" \t\xA0\u1680\u180E\u2000-\u200A\u202F\u205F\u3000",
            "v" => @"\n-\r\x85\u2028\u2029",
            "Alpha" => "a-zA-Z",
            "Alnum" => "a-zA-Z0-9",
            "Lower" => "a-z",
            "Upper" => "A-Z",
            "Blank" => @" \t",
            "Punct" => @"!-/:-@\[-`{-~",
            _ => null,
        };

    private string Next()
    {
        var c = _pattern[_at++];
        if (c == '\\' && _at < _pattern.Length)
        {
            return Escape(_pattern[_at++]);
        }

        if (_inClass && (c == '[' || (c == '&' && Follows("&"))))
        {
            throw new ArgumentException($"The pattern '{_pattern}' nests or intersects character classes.");
        }

        if (c == '[')
        {
            return OpenClass();
        }

        _inClass &= c != ']';
        return _inClass ? c.ToString() : AtLineEnds(c);
    }

    /// <summary>A line ends only with \n in .NET, and with several other characters too in Java.</summary>
    private string AtLineEnds(char c)
    {
        var ends = @"\n\r\x85\u2028\u2029";
        var notInsidePair = @"(?!(?<=\r)\n)";
        return c switch
        {
            '.' when !HasFlag('s') => $"[^{ends}]",
            '^' when HasFlag('m') => $@"(?:(?<![^{ends}]){notInsidePair}(?!\z))",
            '$' when HasFlag('m') => $"(?:(?![^{ends}]){notInsidePair})",
            '$' => $@"(?:(?=(?:\r\n|[{ends}])?\z){notInsidePair})",
            _ => c.ToString(),
        };
    }

    private bool HasFlag(char flag) => Regex.IsMatch(_pattern, @"\(\?[a-z]*" + flag.ToString());

    private bool Follows(string text) => _pattern.AsSpan(_at).StartsWith(text, StringComparison.Ordinal);

    // A closing bracket that comes first in a class is one of its characters.
    private string OpenClass()
    {
        var start = _at - 1;
        _at += Follows("^") ? 1 : 0;
        _at += Follows("]") ? 1 : 0;
        _inClass = true;
        return _pattern[start.._at];
    }

    private string Escape(char c)
    {
        if (c == 'Q')
        {
            var quoted = ReadTo(@"\E").Select(letter => FormattableString.Invariant($@"\u{(int)letter:X4}"));
            return string.Concat(quoted);
        }

        if (c == 'R' && !_inClass)
        {
            return $@"(?>\r\n|[{Characters("v")}])";
        }

        var isProperty = c == 'p' && Follows("{");
        var name = isProperty ? ReadTo("}")[1..] : c.ToString();
        if (Characters(name) is { } characters)
        {
            return _inClass ? characters : $"[{characters}]";
        }

        // .NET refuses an escaped underscore, which is a plain one in Java.
        var escaped = c == '_' ? "_" : @"\" + c;
        return isProperty ? $@"\p{{{name}}}" : escaped;
    }

    private string ReadTo(string closing)
    {
        var end = _pattern.IndexOf(closing, _at, StringComparison.Ordinal);
        var text = end < 0 ? _pattern[_at..] : _pattern[_at..end];
        _at += text.Length + closing.Length;
        return text;
    }
}
