namespace Plastic.Tool.Explaining;

/// <summary>What the workers did to one class.</summary>
/// <param name="ClassName">The class.</param>
/// <param name="Workers">The first call of each worker that changed it, in the order in which they ran.</param>
/// <param name="Changes">The calls on its fields and on the class itself, in the order made.</param>
/// <param name="Methods">The methods that were added or changed.</param>
internal sealed record Explanation(
    string ClassName,
    IReadOnlyList<PlanEntry> Workers,
    IReadOnlyList<PlanEntry> Changes,
    IReadOnlyList<MethodLayers> Methods
)
{
    /// <summary>The transformed class as C#, if that was asked for.</summary>
    public string? Source { get; init; }

    public static Explanation Of(string className, IReadOnlyList<PlanEntry> calls)
    {
        var methods = new SortedDictionary<string, MethodLayers>(StringComparer.Ordinal);
        foreach (var call in calls.Where(IsOnMethod))
        {
            if (!methods.TryGetValue(call.Member, out var method))
            {
                method = new MethodLayers(call.Member);
                methods[call.Member] = method;
            }

            if (method.Apply(call) is { } moved)
            {
                methods[moved.Name] = moved;
            }
        }

        return new(
            className,
            [.. calls.DistinctBy(call => call.Worker)],
            [.. calls.Where(call => !IsOnMethod(call))],
            [.. methods.Values]
        );
    }

    private static bool IsOnMethod(PlanEntry call) => call.Member.Contains('(');
}
