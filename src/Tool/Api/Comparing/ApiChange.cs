namespace Plastic.Tool.Api.Comparing;

/// <summary>One type or member that differs from the baseline.</summary>
/// <param name="IsBreaking">Whether a program written against the baseline may stop compiling, loading or behaving the same.</param>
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
    public string Kind => IsBreaking ? "breaking" : "addition";

    public string Heading => $"{Kind}: {Subject}";

    /// <summary>The reasons, then the changed lines.</summary>
    public IEnumerable<string> Details =>
        Reasons.Concat(Before is null ? [] : [$"- {Before}"]).Concat(After is null ? [] : [$"+ {After}"]);
}
