using Plastic.Tool.Api.Comparing;

namespace Plastic.Tool.Api;

/// <summary>How an assembly differs from its baseline, with the breaking changes first.</summary>
internal sealed record ApiReport(IReadOnlyList<ApiChange> Changes)
{
    public bool IsUnchanged => Changes.Count == 0;

    public bool HasBreakingChanges => Changes.Any(change => change.IsBreaking);

    /// <summary>The counts, such as "1 breaking change and 2 additions".</summary>
    public string Summary =>
        IsUnchanged
            ? "no changes"
            : string.Join(
                " and ",
                Changes
                    .CountBy(change => change.IsBreaking ? "breaking change" : "addition")
                    .Select(count => $"{count.Value} {count.Key}{(count.Value == 1 ? "" : "s")}")
            );

    /// <summary>Every change with its reasons and its changed lines, then the counts.</summary>
    public string Text =>
        string.Concat(Changes.Select(change => $"{change.Heading}\n  {string.Join("\n  ", change.Details)}\n\n"))
        + Summary;
}
