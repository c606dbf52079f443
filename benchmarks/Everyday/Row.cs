namespace Plastic.Benchmarks.Everyday;

/// <summary>One way of using Plastic, beside the code that a person would write for the same effect.</summary>
/// <param name="Name">The row's name in the table.</param>
/// <param name="Woven">Makes the woven side.</param>
/// <param name="ByHand">Makes the hand-written side.</param>
/// <param name="ExtraCalls">How much slower the woven side may be, in calls through a Castle proxy.</param>
/// <param name="ExtraBytes">How much more it may allocate.</param>
/// <param name="Counts">What one <c>Add(1, 2)</c> of either side adds to the counter. It always returns 3.</param>
public sealed record Row(
    string Name,
    Func<ICalculator> Woven,
    Func<ICalculator> ByHand,
    double ExtraCalls,
    int ExtraBytes,
    int Counts = 1
);
