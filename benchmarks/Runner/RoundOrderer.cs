using System.Collections.Immutable;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Order;
using BenchmarkDotNet.Running;

namespace Plastic.Benchmarks;

/// <summary>Runs every case once before any runs again, so that a slow spell of the machine cannot take all of one case's turns.</summary>
internal sealed class RoundOrderer : DefaultOrderer
{
    public override IEnumerable<BenchmarkCase> GetExecutionOrder(
        ImmutableArray<BenchmarkCase> benchmarkCases,
        IEnumerable<BenchmarkLogicalGroupRule>? order = null
    ) => base.GetExecutionOrder(benchmarkCases, order).OrderBy(benchmark => benchmark.Job.Id, StringComparer.Ordinal);
}
