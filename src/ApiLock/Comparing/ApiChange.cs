namespace Plastic.Tool.Api.Comparing;

/// <summary>One type or member that differs from the baseline.</summary>
/// <param name="IsBreaking">
/// Whether a program written against the baseline may stop compiling, loading or behaving the same.
/// </param>
/// <param name="Subject">The full name of what changed.</param>
/// <param name="Reasons">Why it is breaking, or why it is not; a sentence each.</param>
/// <param name="Before">The baseline's line, unless it had none.</param>
/// <param name="After">The assembly's line, unless it has none.</param>
/// <param name="BaselineLine">Where in the baseline file the change belongs.</param>
internal sealed record ApiChange(
    bool IsBreaking,
    string Subject,
    IReadOnlyList<string> Reasons,
    string? Before,
    string? After,
    int? BaselineLine
)
{
    /// <summary>The assembly that changed, in a report on several.</summary>
    public string? Library { get; init; }

    /// <summary>The target frameworks that the change is in, in a report on a package or a project.</summary>
    public IReadOnlyList<string> Frameworks { get; init; } = [];

    public string? BaselinePath { get; init; }

    /// <summary>The maintainer's reason, if this is an accepted break.</summary>
    public string? AcceptedBecause { get; init; }

    public bool IsUnacceptedBreak => IsBreaking && AcceptedBecause is null;

    public string Kind =>
        this switch
        {
            { IsUnacceptedBreak: true } => "breaking",
            { IsBreaking: true } => "accepted",
            _ => "addition",
        };

    public string Heading => $"{Kind}: {Subject}";

    /// <summary>Where the change is, the reasons, then the changed lines.</summary>
    public IEnumerable<string> Details
    {
        get
        {
            if (Library is not null)
            {
                yield return Frameworks.Count == 0
                    ? $"In {Library}."
                    : $"In {Library}, for {string.Join(", ", Frameworks)}.";
            }

            foreach (var reason in Reasons)
            {
                yield return reason;
            }

            if (Before is not null)
            {
                yield return $"- {Before}";
            }

            if (After is not null)
            {
                yield return $"+ {After}";
            }

            if (AcceptedBecause is not null)
            {
                yield return $"because: {AcceptedBecause}";
            }
        }
    }

    public static ApiChange About(string subject, Finding finding) =>
        new(finding.IsBreaking, subject, [finding.Reason], Before: null, After: null, BaselineLine: null);
}
