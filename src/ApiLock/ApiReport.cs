using Plastic.Tool.Api.Comparing;

namespace Plastic.Tool.Api;

/// <summary>How an API differs from its earlier state, with the breaking changes first.</summary>
internal sealed record ApiReport(IReadOnlyList<ApiChange> Changes)
{
    /// <summary>What the comparison could not see, a sentence or two each.</summary>
    public IReadOnlyList<string> Unchecked { get; init; } = [];

    /// <summary>The accepted breaks that matched no change.</summary>
    public IReadOnlyList<AcceptedBreak> StaleEntries { get; init; } = [];

    public bool IsUnchanged => Changes.Count == 0;

    /// <summary>Whether there is a breaking change that the maintainer has not accepted.</summary>
    public bool HasBreakingChanges => Changes.Any(change => change.IsUnacceptedBreak);

    /// <summary>"major", "minor" or "patch", by semantic versioning. An accepted break is still a break.</summary>
    public string VersionStep
    {
        get
        {
            if (Changes.Any(change => change.IsBreaking))
            {
                return "major";
            }

            return IsUnchanged ? "patch" : "minor";
        }
    }

    /// <summary>The counts, such as "1 breaking change and 2 additions".</summary>
    public string Summary
    {
        get
        {
            var counts = Changes
                .CountBy(NounFor)
                .Select(count => $"{count.Value} {count.Key}{(count.Value == 1 ? "" : "s")}")
                .ToList();
            return counts switch
            {
                [] => "no changes",
                [var only] => only,
                _ => $"{string.Join(", ", counts[..^1])} and {counts[^1]}",
            };
        }
    }

    /// <summary>Every change with its reasons and its changed lines, then the counts.</summary>
    public string Text => string.Concat(Changes.Select(Paragraph)) + Summary;

    /// <summary>
    /// Joins the reports on several assemblies. A change that several frameworks share is listed once.
    /// </summary>
    public static ApiReport Combine(IReadOnlyList<ApiReport> reports)
    {
        var changes = reports
            .SelectMany(report => report.Changes)
            .GroupBy(change =>
                (change.Library, change.Heading, change.Before, change.After, string.Concat(change.Reasons))
            )
            .Select(same =>
                same.First() with
                {
                    Frameworks = [.. same.SelectMany(change => change.Frameworks).Distinct()],
                }
            );
        return new ApiReport(InReportOrder(changes))
        {
            Unchecked = [.. reports.SelectMany(report => report.Unchecked).Distinct()],
        };
    }

    public static List<ApiChange> InReportOrder(IEnumerable<ApiChange> changes) =>
        [
            .. changes
                .OrderByDescending(change => change.IsUnacceptedBreak)
                .ThenByDescending(change => change.IsBreaking)
                .ThenBy(change => change.Library, StringComparer.Ordinal)
                .ThenBy(change => change.Subject, StringComparer.Ordinal),
        ];

    /// <summary>Says of every change which library, framework and baseline it belongs to.</summary>
    public ApiReport In(string? library, string? framework, string? baselinePath = null) =>
        this with
        {
            Changes =
            [
                .. Changes.Select(change =>
                    change with
                    {
                        Library = library,
                        Frameworks = framework is null ? [] : [framework],
                        BaselinePath = baselinePath,
                    }
                ),
            ],
        };

    private static string NounFor(ApiChange change) =>
        change switch
        {
            { IsUnacceptedBreak: true } => "breaking change",
            { IsBreaking: true } => "accepted break",
            _ => "addition",
        };

    private static string Paragraph(ApiChange change)
    {
        var lines = change.Details.Prepend(change.Heading).Select(SafeText.OneLine);
        return string.Join("\n  ", lines) + "\n\n";
    }
}
