using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Comparing;

namespace Plastic.Tool.Api;

/// <summary>One entry of a file of accepted breaks. It names a change by the lines that the report prints.</summary>
internal sealed record AcceptedBreak(int Line, string Subject, string? Before, string? After, string Reason)
{
    /// <summary>The entry's other lines, such as the report's own reasons.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>A reviewed file of the breaking changes that a maintainer means to make.</summary>
internal sealed class AcceptedBreaks
{
    private const string HeadingPrefix = "breaking:";
    private const string ReasonPrefix = "because:";

    private readonly string _path;
    private readonly List<AcceptedBreak> _entries = [];

    private AcceptedBreaks(string path) => _path = path;

    /// <exception cref="InputException">The file is missing, or an entry is malformed or gives no reason.</exception>
    public static AcceptedBreaks Read(string path)
    {
        var file = new AcceptedBreaks(path);
        var lines = TextFile.Read(path, "file of accepted breaks").ReplaceLineEndings("\n").Split('\n');
        foreach (var (index, line) in lines.Index())
        {
            file.ReadLine(line.Trim(), index + 1);
        }

        if (file._entries.Find(entry => entry.Reason == "") is { } unexplained)
        {
            throw file.Error(unexplained.Line, $"the entry gives no reason. Add a line '{ReasonPrefix} ...'");
        }

        return file;
    }

    /// <summary>Marks the breaks that an entry names, and lists the entries that name none.</summary>
    public ApiReport ApplyTo(ApiReport report)
    {
        var byLines = _entries.ToLookup(entry => Key(entry.Subject, entry.Before, entry.After));
        var byNote = _entries
            .Where(entry => entry is { Before: null, After: null })
            .SelectMany(entry => entry.Notes.Distinct(), (entry, note) => (entry, note))
            .ToLookup(pair => (Key(pair.entry.Subject), pair.note), pair => pair.entry);
        var used = new HashSet<AcceptedBreak>();
        var changes = new List<ApiChange>();
        foreach (var change in report.Changes)
        {
            // Many overloads may share a name, and have no lines to tell them apart.
            var candidates = change is { Before: null, After: null, Reasons: [var reason, ..] }
                ? byNote[(Key(change.Subject), SafeText.OneLine(reason))]
                : byLines[Key(change.Subject, change.Before, change.After)];
            var matches = candidates.Where(entry => Covers(entry, change)).ToList();
            used.UnionWith(matches);
            changes.Add(change with { AcceptedBecause = matches.FirstOrDefault()?.Reason });
        }

        return report with
        {
            Changes = ApiReport.InReportOrder(changes),
            StaleEntries = [.. _entries.Except(used)],
        };
    }

    // Only its reasons tell one break from another where no line of the baseline changed.
    private static bool Covers(AcceptedBreak entry, ApiChange change)
    {
        var hasLines = change.Before is not null || change.After is not null;
        return change.IsBreaking && (hasLines || change.Reasons.Select(SafeText.OneLine).All(entry.Notes.Contains));
    }

    // An entry is copied from a report, where the text is escaped.
    private static string Key(params string?[] lines) =>
        string.Join('\n', lines.Select(line => SafeText.OneLine(line?.Trim() ?? "")));

    private void ReadLine(string text, int number)
    {
        if (text == "" || text.StartsWith('#') || text.StartsWith("//", StringComparison.Ordinal))
        {
            return;
        }

        if (text.StartsWith(HeadingPrefix, StringComparison.Ordinal))
        {
            _entries.Add(new AcceptedBreak(number, text[HeadingPrefix.Length..].Trim(), null, null, Reason: ""));
            return;
        }

        if (_entries.Count == 0)
        {
            throw Error(number, $"an entry starts with '{HeadingPrefix}', as in the report");
        }

        var entry = _entries[^1];
        if (text.StartsWith(ReasonPrefix, StringComparison.OrdinalIgnoreCase))
        {
            _entries[^1] = entry with { Reason = $"{entry.Reason} {text[ReasonPrefix.Length..].Trim()}".Trim() };
            return;
        }

        _entries[^1] = text switch
        {
            ['-', ' ' or '\t', ..] when entry.Before is null => entry with { Before = text[2..].Trim() },
            ['+', ' ' or '\t', ..] when entry.After is null => entry with { After = text[2..].Trim() },

            _ => entry with { Notes = [.. entry.Notes, text] },
        };
    }

    private InputException Error(int line, string problem) =>
        new($"The file of accepted breaks '{_path}' is damaged at line {line}: {problem}.");
}
