namespace Plastic.Tool.Api.Comparing;

/// <summary>One rule's verdict on one aspect of a declaration.</summary>
internal sealed record Finding(bool IsBreaking, string Reason)
{
    public static readonly Finding Unclassified = Breaking(
        "No rule shows this difference to be safe, so it counts as breaking."
    );

    public static Finding Breaking(string reason) => new(true, reason);

    public static Finding Safe(string reason) => new(false, reason);

    /// <summary>A change that suits every caller, and so breaks only code that must match the signature.</summary>
    public static Finding Loosening(string change, bool isImplemented) =>
        isImplemented
            ? Breaking($"{change}, so overrides and implementations no longer match.")
            : Safe($"{change}, which existing code accepts.");
}
