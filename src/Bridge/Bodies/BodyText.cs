using System.Text;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// A body as it is being rewritten. Each character remembers where it came from, so that an error can point into the
/// worker's own text.
/// </summary>
internal sealed class BodyText(string original)
{
    private const int MostLines = 12;
    private const int MostColumns = 160;
    private const int ColumnsAfterCaret = 20;

    private int[] _origins = [.. Enumerable.Range(0, original.Length + 1)];

    public string Original { get; } = original;

    public string Current { get; private set; } = original;

    /// <summary>Applies the edits, leaving out any that overlaps an earlier one.</summary>
    /// <param name="edits">The edits.</param>
    /// <param name="offset">Where the body starts in the text that the edits' positions count in.</param>
    /// <returns>Whether the text changed.</returns>
    public bool Apply(IEnumerable<Edit> edits, int offset = 0)
    {
        var text = new StringBuilder();
        var origins = new List<int>(_origins.Length);
        var copied = 0;
        foreach (var edit in edits.Distinct().OrderBy(edit => edit.Start).ThenBy(edit => edit.End))
        {
            var start = edit.Start - offset;
            var end = edit.End - offset;
            if (start < copied || end > Current.Length)
            {
                continue;
            }

            text.Append(Current, copied, start - copied).Append(edit.Text);
            origins.AddRange(_origins.AsSpan(copied..start));
            origins.AddRange(Enumerable.Repeat(_origins[start], edit.Text.Length));
            copied = end;
        }

        text.Append(Current, copied, Current.Length - copied);
        origins.AddRange(_origins.AsSpan(copied));
        var before = Current;
        Current = text.ToString();
        _origins = [.. origins];
        return Current != before;
    }

    /// <summary>Whether what stands at a position of the current text was written as this word.</summary>
    public bool CameFrom(int position, string word) =>
        Original.AsSpan(_origins[position]).StartsWith(word, StringComparison.Ordinal);

    /// <summary>The worker's text that has become a range of the current text.</summary>
    public string WrittenBetween(int start, int end) => Original[_origins[start].._origins[end]];

    /// <summary>Whether what stands at a position of the current text followed a closing parenthesis.</summary>
    public bool FollowedCall(int position) => Original.AsSpan(0, _origins[position]).TrimEnd() is [.., ')'];

    /// <summary>The message, then the worker's text around a position of the current text, with a caret.</summary>
    public string Show(int position, string message)
    {
        var before = Original.AsSpan(0, _origins[Math.Clamp(position, 0, Current.Length)]);
        var line = before.Count('\n');
        var column = before.Length - (before.LastIndexOf('\n') + 1);
        var lines = Original.Split('\n');
        var first = lines.Length <= MostLines ? 0 : Math.Max(line - (MostLines / 2), 0);
        List<string> shown = [$"The body does not compile, at line {line + 1}, column {column + 1}: {message}"];
        for (var i = first; i < Math.Min(lines.Length, first + MostLines); i++)
        {
            var skip = i == line ? Math.Max(column + ColumnsAfterCaret - MostColumns, 0) : 0;
            shown.Add(string.Concat(lines[i].TrimEnd('\r').Skip(skip).Take(MostColumns)));
            if (i == line)
            {
                shown.Add(string.Concat(lines[i][skip..column].Select(c => c == '\t' ? '\t' : ' ')) + "^");
            }
        }

        return string.Join("\n    ", shown);
    }
}
