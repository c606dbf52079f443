using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;

namespace Plastic.Benchmarks;

/// <summary>One call of <c>int Add(int, int)</c> through an interface, in each way of adding to it.</summary>
public class CallBenchmarks
{
    private const int Batch = 1000;

    private ICalculator _calculator = null!;

    public static IEnumerable<string> Names => Calculators.All.Keys;

    [ParamsSource(nameof(Names))]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void SetUp()
    {
        var (make, counts, sum) = Calculators.All[Case];
        _calculator = make();
        var before = Counter.Calls;
        if (_calculator.Add(1, 2) != sum || Counter.Calls - before != counts)
        {
            throw new InvalidOperationException($"The advice of '{Case}' did not run.");
        }
    }

    [Benchmark(OperationsPerInvoke = Batch)]
    public int Add()
    {
        var total = 0;
        for (var i = 0; i < Batch; i++)
        {
            total += Call(_calculator, i);
        }

        return total;
    }

    // Not inlined, so that the JIT cannot fold the work of one call into the next.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Call(ICalculator calculator, int i) => calculator.Add(i, 2);
}
