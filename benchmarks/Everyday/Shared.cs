using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

// What the woven classes and their hand-written twins both use.
namespace Plastic.Benchmarks.Everyday;

public interface IOutCalculator
{
    void Add(int a, int b, out int sum);
}

public interface ISpanCalculator
{
    int Add(ReadOnlySpan<int> numbers);
}

public interface IGatedCalculator
{
    Task<int> AddAsync(Task gate, int a, int b);
}

public interface IStreamCalculator
{
    IEnumerable<int> Both(int a, int b);
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class WeightAttribute(int value) : Attribute
{
    public int Value { get; } = value;
}

/// <summary>A service that counts.</summary>
public sealed class Tally
{
    private readonly int _step = 1;

    public void Count() => Counter.Calls += _step;
}

internal static partial class Log
{
    public static ILogger SwitchedOff { get; set; } = NullLogger.Instance;

    [LoggerMessage(LogLevel.Debug, "Calling {Method}")]
    public static partial void Calling(ILogger logger, string method);
}
