using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Versioning;
using BenchmarkDotNet.Attributes;
using Plastic.Benchmarks.Everyday;

namespace Plastic.Benchmarks;

/// <summary>One call of <c>int Add(int, int)</c> through an interface, in each way of adding to it.</summary>
public class CallBenchmarks
{
    private const int Batch = 1000;

    private static readonly Dictionary<string, (Func<ICalculator> Make, int Counts, int Sum)> Cases = AllCases();

    private ICalculator _calculator = null!;

    public static IEnumerable<string> Names => Cases.Keys;

    [ParamsSource(nameof(Names))]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void SetUp()
    {
        var framework = typeof(IMethodAdvice).Assembly.GetCustomAttribute<TargetFrameworkAttribute>()!.FrameworkName;
        if (framework != AppContext.TargetFrameworkName)
        {
            throw new InvalidOperationException($"The benchmark has loaded Plastic's build for {framework}.");
        }

        var (make, counts, sum) = Cases[Case];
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

    /// <summary>The name of the hand-written side of an everyday row.</summary>
    internal static string TwinOf(Row row) => row.Name + ", by hand";

    private static Dictionary<string, (Func<ICalculator> Make, int Counts, int Sum)> AllCases()
    {
        var cases = Calculators.All.ToDictionary();
        foreach (var row in Rows.All)
        {
            cases.Add(row.Name, (row.Woven, row.Counts, 3));
            cases.Add(TwinOf(row), (row.ByHand, row.Counts, 3));
        }

        return cases;
    }

    // Not inlined, so that the JIT cannot fold the work of one call into the next.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Call(ICalculator calculator, int i) => calculator.Add(i, 2);
}
