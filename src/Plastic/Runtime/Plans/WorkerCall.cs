namespace Plastic.Plans;

/// <summary>A worker's call that changed the plan.</summary>
/// <param name="Worker">The worker's id.</param>
/// <param name="IsLegacy">Whether the worker is written against the old API.</param>
/// <param name="Verb">The method that was called, such as <c>AddAdvice</c>.</param>
/// <param name="Member">The field or method that it changed; empty for the class itself.</param>
/// <param name="Detail">More about the call, for people.</param>
/// <param name="Fingerprint">All that decides the woven code. Start-up compares it with the build's.</param>
internal sealed record WorkerCall(
    string Worker,
    bool IsLegacy,
    string Verb,
    string Member,
    string Detail,
    string Fingerprint
)
{
    /// <summary>The key of the object that the call gave to woven code, if it gave one.</summary>
    public string? Slot { get; init; }

    /// <summary>The version of the old API that the worker was written for, if it names one.</summary>
    public string? Dialect { get; init; }
}
