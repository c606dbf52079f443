using Microsoft.Extensions.DependencyInjection;

// Each driver turns one operation into a call of Add(a, b), which is what the benchmark times. A woven class and its
// twin have the same driver where they can, so that the driver's own cost is on both sides.
namespace Plastic.Benchmarks.Everyday;

internal sealed class OutDriver(IOutCalculator target) : ICalculator
{
    public int Add(int a, int b)
    {
        target.Add(a, b, out var sum);
        return sum;
    }
}

internal sealed class SpanDriver(ISpanCalculator target) : ICalculator
{
    public int Add(int a, int b) => target.Add([a, b]);
}

internal sealed class CompleteDriver(IAsyncCalculator target) : ICalculator
{
    public int Add(int a, int b)
    {
        var sum = target.AddAsync(a, b);
        return sum.IsCompletedSuccessfully ? sum.Result : 0;
    }
}

/// <summary>Opens the gate on the same thread, so that no thread switch is timed.</summary>
internal sealed class PendingDriver(IGatedCalculator target) : ICalculator
{
    public int Add(int a, int b)
    {
        var gate = new TaskCompletionSource();
        var sum = target.AddAsync(gate.Task, a, b);
        gate.SetResult();
        return sum.Result;
    }
}

internal sealed class StreamDriver(IStreamCalculator target) : ICalculator
{
    public int Add(int a, int b)
    {
        var sum = 0;
        foreach (var item in target.Both(a, b))
        {
            sum += item;
        }

        return sum;
    }
}

internal sealed class FunctionDriver(Func<int, int, int> add) : ICalculator
{
    public int Add(int a, int b) => add(a, b);
}

/// <summary>Keeps each new object, so that the JIT cannot leave it out.</summary>
internal sealed class NewDriver(Func<int, int, object> create) : ICalculator
{
    public object? Last { get; private set; }

    public int Add(int a, int b)
    {
        Last = create(a, b);
        return a + b;
    }
}

internal sealed class ResolveDriver(IServiceCollection services) : ICalculator
{
    private readonly IServiceProvider _scope = services
        .AddSingleton<Tally>()
        .BuildServiceProvider()
        .CreateScope()
        .ServiceProvider;

    public int Add(int a, int b) => _scope.GetRequiredService<ICalculator>().Add(a, b);
}
