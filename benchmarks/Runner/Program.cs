using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Plastic.Benchmarks;

// "calls" or "processes" runs one half; "quick" runs the calls in this process, which is faster and less exact.
var job = Job.Default.WithWarmupCount(5).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(100));
Job[] rounds = args.Contains("quick")
    ? [job.WithToolchain(InProcessEmitToolchain.Instance)]
    : [.. Enumerable.Range(1, 3).Select(round => job.WithId($"Round {round}"))];
var config = ManualConfig
    .Create(DefaultConfig.Instance)
    .AddJob(rounds)
    .WithOrderer(new RoundOrderer())
    .AddDiagnoser(MemoryDiagnoser.Default)
    .WithBuildTimeout(TimeSpan.FromMinutes(10));
var report = new Report();
if (!args.Contains("processes"))
{
    report.AddCalls(BenchmarkRunner.Run([typeof(CallBenchmarks), typeof(OtherBenchmarks)], config));
}

if (!args.Contains("calls") && !args.Contains("quick"))
{
    ProcessBenchmarks.Run(report);
}

report.Write("BenchmarkDotNet.Artifacts");
