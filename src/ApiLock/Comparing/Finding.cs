namespace Plastic.Tool.Api.Comparing;

/// <summary>One rule's verdict on one aspect of a declaration.</summary>
internal sealed record Finding(bool IsBreaking, string Reason)
{
    public static readonly Finding Unclassified = Breaking(
        "No rule shows this difference to be safe, so it counts as breaking."
    );

    public static Finding Breaking(string reason) => new(true, reason);

    /// <summary>The verdict on a question that the <see cref="ComparisonBudget"/> ended.</summary>
    /// <param name="work">What took too long, as the subject of a sentence.</param>
    public static Finding Undecided(string work) =>
        Breaking(
            $"{work} takes more steps than the tool allows, so it counts as breaking. Review the change, and name it "
                + "in the file for --accepted-breaks if it is safe."
        );

    public static Finding Safe(string reason) => new(false, reason);

    /// <summary>A change that suits every caller, and so breaks only code that must match the signature.</summary>
    public static Finding Loosening(string change, bool isImplemented) =>
        isImplemented
            ? Breaking($"{change}, so overrides and implementations no longer match.")
            : Safe($"{change}, which existing code accepts.");
}
