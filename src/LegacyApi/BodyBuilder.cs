using System.Text;

namespace Plastic.LegacyApi;

/// <summary>
/// Builds the text of a body. Formats are those of old workers: <c>%s</c>, <c>%d</c>, <c>%b</c>, <c>%2$s</c>,
/// <c>%&lt;s</c>, <c>%n</c> and <c>%%</c>. Braces are plain text.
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
        var text = BodyFormat.Apply(format, args ?? [null]);
        if (text.Length > 0 && IsAtLineStart)
        {
            _text.Append(' ', _depth * 2);
        }

        _text.Append(text);
        return this;
    }

    /// <summary>Adds text, and ends the line.</summary>
    /// <exception cref="FormatException">A specifier is unknown, or has no argument.</exception>
    public BodyBuilder AddLine(string format, params object?[] args)
    {
        Add(format, args);
        _text.Append('\n');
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
        if (_depth == 0)
        {
            throw new InvalidOperationException("End has no Begin to match.");
        }

        _depth--;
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

    private BodyBuilder Brace(string brace)
    {
        if (!IsAtLineStart)
        {
            AddLine("");
        }

        return AddLine(brace);
    }
}
