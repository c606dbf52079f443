namespace Plastic.Plans;

/// <summary>
/// A call that changed the plan. <c>Member</c> and <c>Detail</c> are for people. <c>Fingerprint</c> is what start-up
/// compares with the build, so its wording is part of the stored format, and it holds no generated name or code.
/// </summary>
internal sealed record WorkerCall(
    string Worker,
    bool IsLegacy,
    string Verb,
    string Member,
    string Detail,
    string Fingerprint
);
