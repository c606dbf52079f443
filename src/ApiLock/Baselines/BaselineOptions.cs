namespace Plastic.Tool.Api.Baselines;

/// <summary>How to read the files that record an API.</summary>
internal sealed record BaselineOptions
{
    /// <summary>Whether a file without a trailer is PublicApiGenerator's, whatever its name.</summary>
    public bool IsApproved { get; init; }

    /// <summary>The attributes that PublicApiGenerator was told to leave out of such a file.</summary>
    public IReadOnlyList<string> ExcludedAttributes { get; init; } = [];

    /// <summary>
    /// Given the error, decides whether a file that cannot be read counts as absent. It may throw instead.
    /// </summary>
    public Func<InputException, bool> IgnoresDamage { get; init; } = _ => false;
}
