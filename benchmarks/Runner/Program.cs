using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Plastic.Benchmarks;

// "calls" or "processes" runs one half; "quick" runs the calls in this process, which is faster and less exact.
var job = Job.Default.WithWarmupCount(5).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(100));
ManualConfig InRounds(int count)
{
    Job[] rounds = args.Contains("quick")
        ? [job.WithToolchain(InProcessEmitToolchain.Instance)]
        : [.. Enumerable.Range(1, count).Select(round => job.WithId($"Round {round}"))];
    return ManualConfig
        .Create(DefaultConfig.Instance)
        .AddJob(rounds)
        .WithOrderer(new RoundOrderer())
        .AddDiagnoser(MemoryDiagnoser.Default)
        .WithBuildTimeout(TimeSpan.FromMinutes(10));
}

var report = new Report();
if (!args.Contains("processes"))
{
    // A round of the second class is short, so it takes more of them to outlast a slow spell of the machine.
    report.AddCalls([
        BenchmarkRunner.Run<CallBenchmarks>(InRounds(3)),
        BenchmarkRunner.Run<OtherBenchmarks>(InRounds(9)),
    ]);
}

if (!args.Contains("calls") && !args.Contains("quick"))
{
    ProcessBenchmarks.Run(report);
}

report.Write("BenchmarkDotNet.Artifacts");
