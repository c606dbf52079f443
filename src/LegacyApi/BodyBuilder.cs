using System.Globalization;
using System.Text;

namespace Plastic.LegacyApi;

/// <summary>
/// Builds the text of a body. Formats are those of old workers: <c>%s</c>, <c>%d</c>, <c>%b</c>, <c>%2$s</c>, <c>%&lt;s</c>,
/// <c>%n</c> and <c>%%</c>. Braces are plain text.
/// </summary>
public sealed class BodyBuilder
{
    private readonly StringBuilder _text = new();
    private int _depth;

    /// <summary>Adds text to the current line.</summary>
    /// <exception cref="FormatException">A specifier is unknown, or has no argument.</exception>
    public BodyBuilder Add(string format, params object?[] args)
    {
        ArgumentNullException.ThrowIfNull(format);
        var text = Format(format, args ?? [null]);
        _text.Append(' ', text.Length > 0 && IsAtLineStart ? _depth * 2 : 0).Append(text);
        return this;
    }

    /// <summary>Adds text, and ends the line.</summary>
    /// <exception cref="FormatException">A specifier is unknown, or has no argument.</exception>
    public BodyBuilder AddLine(string format, params object?[] args)
    {
        Add(format, args)._text.Append('\n');
        return this;
    }

    /// <summary>Opens a block, on a line of its own.</summary>
    public BodyBuilder Begin()
    {
        Brace("{");
        _depth++;
        return this;
    }

    /// <summary>Closes a block, on a line of its own.</summary>
    /// <exception cref="InvalidOperationException">No block is open.</exception>
    public BodyBuilder End()
    {
        _depth = _depth > 0 ? _depth - 1 : throw new InvalidOperationException("End has no Begin to match.");
        return Brace("}");
    }

    /// <summary>Starts again, with no text.</summary>
    public BodyBuilder Clear()
    {
        _text.Clear();
        _depth = 0;
        return this;
    }

    /// <summary>The text so far.</summary>
    public override string ToString() => _text.ToString();

    private bool IsAtLineStart => _text.Length == 0 || _text[^1] == '\n';

    private static string Format(string format, object?[] args)
    {
        var result = new StringBuilder();
        var (next, last) = (0, -1);
        for (var at = 0; at < format.Length; at++)
        {
            if (format[at] != '%')
            {
                result.Append(format[at]);
                continue;
            }

            var rest = format.AsSpan(at + 1);
            var digits = 0;
            while (digits < rest.Length && rest[digits] is >= '0' and <= '9')
            {
                digits++;
            }

            var numbered = digits is > 0 and < 9 && rest.Slice(digits) is ['$', ..];
            var skip =
                numbered ? digits + 1
                : rest is ['<', ..] ? 1
                : 0;
            var conversion = skip < rest.Length ? rest[skip] : '\0';
            if (conversion is '%' or 'n')
            {
                result.Append(conversion == '%' ? '%' : '\n');
            }
            else
            {
                last =
                    numbered ? int.Parse(rest[..digits].ToString(), CultureInfo.InvariantCulture) - 1
                    : skip == 1 ? last
                    : next++;
                result.Append(
                    conversion is 's' or 'd' or 'b' or 'c' && last >= 0 && last < args.Length
                        ? Text(args[last])
                        : throw new FormatException(
                            $"The specifier at position {at + 1} of \"{format}\" is unknown or has no argument. Write %% for a percent sign."
                        )
                );
            }

            at += skip + 1;
        }

        return result.ToString();
    }

    // As source spells them, whatever the culture.
    private static string? Text(object? value) =>
        value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private BodyBuilder Brace(string brace) => (IsAtLineStart ? this : AddLine("")).AddLine(brace);
}
