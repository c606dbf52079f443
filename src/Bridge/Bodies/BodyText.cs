using System.Text;

namespace Plastic.Bridge.Bodies;

internal sealed record Edit(int Start, int End, string Text);

/// <summary>A body as it is being rewritten. Each character remembers where it came from, so that an error can point into the worker's own text.</summary>
internal sealed class BodyText(string original)
{
    private const int MostLines = 12;
    private const int MostColumns = 160;

    private int[] _origins = [.. Enumerable.Range(0, original.Length + 1)];

    public string Original { get; } = original;

    public string Current { get; private set; } = original;

    /// <summary>Applies the edits, leaving out any that overlaps an earlier one. Returns whether the text changed.</summary>
    public bool Apply(IEnumerable<Edit> edits)
    {
        var (text, origins, at) = (new StringBuilder(), new List<int>(_origins.Length), 0);
        foreach (
            var edit in edits
                .Distinct()
                .OrderBy(edit => edit.Start)
                .ThenBy(edit => edit.End)
                .Where(edit => edit.Start >= at && edit.End <= Current.Length)
        )
        {
            text.Append(Current, at, edit.Start - at).Append(edit.Text);
            origins.AddRange(_origins.AsSpan(at..edit.Start));
            origins.AddRange(Enumerable.Repeat(_origins[edit.Start], edit.Text.Length));
            at = edit.End;
        }

        origins.AddRange(_origins.AsSpan(at));
        var before = Current;
        (Current, _origins) = (text.Append(Current, at, Current.Length - at).ToString(), [.. origins]);
        return Current != before;
    }

    /// <summary>Whether what stands at a position of the current text was written as this word.</summary>
    public bool CameFrom(int position, string word) =>
        Original.AsSpan(_origins[position]).StartsWith(word, StringComparison.Ordinal);

    /// <summary>Whether what stands at a position of the current text was written after a closing parenthesis.</summary>
    public bool FollowedCall(int position) => Original.AsSpan(0, _origins[position]).TrimEnd() is [.., ')'];

    /// <summary>The message, then the worker's text around a position of the current text, with a caret under it.</summary>
    public string Show(int position, string message)
    {
        var origin = _origins[Math.Clamp(position, 0, Current.Length)];
        var lines = Original.Split('\n');
        var line = Original.AsSpan(0, origin).Count('\n');
        var column = origin - (Original.AsSpan(0, origin).LastIndexOf('\n') + 1);
        var shown = new StringBuilder($"The body does not compile, at line {line + 1}, column {column + 1}: {message}");
        var first = lines.Length <= MostLines ? 0 : Math.Max(line - (MostLines / 2), 0);
        for (var i = first; i < Math.Min(lines.Length, first + MostLines); i++)
        {
            var skip = i == line ? Math.Max(column - MostColumns + 20, 0) : 0;
            var part = lines[i].TrimEnd('\r');
            shown
                .Append("\n    ")
                .Append(part.AsSpan(Math.Min(skip, part.Length), Math.Clamp(part.Length - skip, 0, MostColumns)));
            if (i == line)
            {
                shown
                    .Append("\n    ")
                    .AppendJoin("", lines[i][skip..column].Select(c => c == '\t' ? '\t' : ' '))
                    .Append('^');
            }
        }

        return shown.ToString();
    }
}
