namespace Plastic.Compat.Migration;

/// <summary>A row of the migration guide: a legacy call, its Plastic form, and what both must lead to.</summary>
internal sealed record Example(
    string Member,
    string OldText,
    string NewText,
    Func<object> Old,
    Func<object> New,
    string Expected
)
{
    /// <summary>Observes the transformed object, given what the call returned. Without it, that value is the outcome.</summary>
    public Func<ICart, object, object> Probe { get; init; } = (_, returned) => returned;

    /// <summary>Whether the calls are made inside advice, and not by the worker.</summary>
    public bool RunsInAdvice { get; init; }

    public string Row => $"| `{Body(OldText)}` | `{Body(NewText)}` |";

    private static string Body(string lambda) => lambda["() => ".Length..];
}
