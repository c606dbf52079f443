namespace Plastic.Tool.Api.Baselines;

/// <summary>Cuts a baseline's text into its header, listing and trailer.</summary>
internal sealed class BaselineText
{
    private static readonly string[] LineComments = ["//", "#", "--", ";", "'"];
    private static readonly (string Start, string End)[] BlockComments = [("/*", "*/"), ("<!--", "-->")];

    private readonly int _headerLength;

    private BaselineText(string[] lines, bool mayHaveTrailer)
    {
        Lines = lines;
        var start = mayHaveTrailer ? Array.FindLastIndex(lines, TrailerText.IsHeading) : -1;
        TrailerStart = start < 0 ? null : start;
        _headerLength = MeasureHeader(lines[..(TrailerStart ?? lines.Length)]);
    }

    public string[] Lines { get; }

    /// <summary>The index of the trailer's first line.</summary>
    public int? TrailerStart { get; }

    public bool IsEmpty => Lines.Length == 0;

    /// <summary>The comments at the top, with the blank lines after them.</summary>
    public string Header => Join(Lines[.._headerLength]).TrimStart('\n');

    /// <summary>Everything below the header.</summary>
    public string Body => Join(Lines[_headerLength..]);

    /// <summary>The listing. Blank lines stand for the header, so that line numbers are those of the file.</summary>
    public string Listing
    {
        get
        {
            var lines = Lines[_headerLength..(TrailerStart ?? Lines.Length)];
            return new string('\n', _headerLength) + Join(lines);
        }
    }

    /// <param name="content">The text.</param>
    /// <param name="mayHaveTrailer">False for a bare listing, where a long constant may look like a trailer.</param>
    public static BaselineText Split(string content, bool mayHaveTrailer = true)
    {
        var lines = content.ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimEnd()).ToList();

        // Old Windows tools end a file with Ctrl+Z.
        while (lines is [.., "" or "\u001A"])
        {
            lines.RemoveAt(lines.Count - 1);
        }

        if (lines.Count > 0)
        {
            lines[^1] = lines[^1].TrimEnd('\u001A');
        }

        return new BaselineText([.. lines], mayHaveTrailer);
    }

    private static string Join(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static int MeasureHeader(string[] lines)
    {
        var length = 0;
        while (length < lines.Length && EndOfComment(lines, length) is { } last)
        {
            length = last + 1;
        }

        return length;
    }

    // Returns the last line of the comment or blank line that starts at the given one, or null if none does.
    private static int? EndOfComment(string[] lines, int first)
    {
        var line = lines[first].TrimStart();
        if (line == "" || LineComments.Any(start => line.StartsWith(start, StringComparison.Ordinal)))
        {
            return first;
        }

        foreach (var (start, end) in BlockComments)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                var last = Array.FindIndex(lines, first, text => text.Contains(end, StringComparison.Ordinal));
                if (last < 0)
                {
                    throw Damage.At(first + 1, "a comment is never closed");
                }

                return lines[last].EndsWith(end, StringComparison.Ordinal) ? last : null;
            }
        }

        return null;
    }
}
