using System.Diagnostics;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Extensibility;

namespace Plastic.Benchmarks;

/// <summary>Measures what happens once in a process: start-up, and weaving. The two sides of each comparison take turns.</summary>
internal static class ProcessBenchmarks
{
    public static void Run(Report report)
    {
        var scratch = Directory.CreateTempSubdirectory("plastic-benchmarks").FullName;
        try
        {
            var start = typeof(Start.Local).Assembly.Location;
            var woven = WovenCopy(start, Path.Combine(scratch, "woven"));
            var (json, subjects) = (
                typeof(Newtonsoft.Json.JsonConvert).Assembly.Location,
                typeof(Subjects.Calculator).Assembly.Location
            );
            var (few, many) = (Classes(100, scratch), Classes(1000, scratch));
            string[] warm = [start, "load", subjects, Path.Combine(scratch, "warm")];

            var (advise, cecil) = Compare(15, () => [start, "advise", json], () => [start, "cecil", json]);
            report.Add(
                "Advising all of Newtonsoft.Json: time",
                advise.Work,
                "Cecil's read and write",
                cecil.Work,
                "ms",
                atMost: 5
            );
            report.Add("The same: peak memory", advise.Peak, "Cecil's read and write", cecil.Peak, "MB", atMost: 5);
            var (thousand, hundred) = Compare(3, () => [start, "classes", many], () => [start, "classes", few]);
            report.Add(
                "1,000 classes with string bodies: time",
                thousand.Work,
                "100 classes",
                hundred.Work,
                "ms",
                atMost: 12
            );
            report.Add("The same: peak memory", thousand.Peak, "100 classes", hundred.Peak, "MB", atMost: 12);
            var (built, castle) = Compare(101, () => [woven, "woven"], () => [start, "castle"]);
            report.Add(
                "Start to first call, woven at build time",
                built.Total,
                "Castle's first proxy",
                castle.Total,
                "ms",
                atMost: 1
            );
            var (hit, cold) = Compare(
                5,
                () => warm,
                () => [start, "load", subjects, Path.Combine(scratch, Guid.NewGuid().ToString("N"))]
            );
            report.Add("The same at load time, warm cache", hit.Total, "cold", cold.Total, "ms", atMost: 1 / 4.0);
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static (Sample, Sample) Compare(int runs, Func<string[]> one, Func<string[]> other)
    {
        // The first pair fills the file cache, and Plastic's.
        var pairs = Enumerable.Range(0, runs + 1).Select(_ => (One: Measure(one()), Other: Measure(other()))).ToList()[
            1..
        ];
        return (Median(pairs.ConvertAll(pair => pair.One)), Median(pairs.ConvertAll(pair => pair.Other)));
    }

    private static Sample Median(List<Sample> samples)
    {
        double Of(Func<Sample, double> part) => samples.Select(part).Order().ElementAt(samples.Count / 2);
        return new Sample(Of(sample => sample.Total), Of(sample => sample.Work), Of(sample => sample.Peak));
    }

    private static Sample Measure(string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var output = process
            .StandardOutput.ReadToEnd()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture))
            .ToList();
        process.WaitForExit();
        return process.ExitCode == 0
            ? new Sample(
                clock.Elapsed.TotalMilliseconds,
                output.ElementAtOrDefault(0),
                output.ElementAtOrDefault(1) / (1 << 20)
            )
            : throw new InvalidOperationException($"The advice of '{arguments[1]}' did not run.");
    }

    private static string WovenCopy(string program, string folder)
    {
        Directory.CreateDirectory(folder);
        Array.ForEach(Directory.GetFiles(Path.GetDirectoryName(program)!), file =>
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)))
        );
        var copy = Path.Combine(folder, Path.GetFileName(program));
        AssemblyWeaver.Weave(new WeaveRequest(program)).Save(copy);
        return copy;
    }

    private static string Classes(int count, string folder)
    {
        var path = Path.Combine(folder, $"Classes{count}.dll");
        var source = string.Concat(
            Enumerable
                .Range(0, count)
                .Select(i =>
                    $"public class C{i} : Plastic.Benchmarks.ICalculator {{ public int Add(int a, int b) => a + b; }}\n"
                )
        );
        string[] references =
        [
            typeof(object).Assembly.Location,
            System.Reflection.Assembly.Load("System.Runtime").Location,
            typeof(ICalculator).Assembly.Location,
        ];
        using var image = File.Create(path);
        var result = CSharpCompilation
            .Create(
                $"Classes{count}",
                [CSharpSyntaxTree.ParseText(source)],
                references.Select(file => MetadataReference.CreateFromFile(file)),
                new(OutputKind.DynamicallyLinkedLibrary)
            )
            .Emit(image);
        return result.Success ? path : throw new InvalidOperationException(string.Join('\n', result.Diagnostics));
    }

    /// <summary>The process's whole time, the time of its work, and its peak working set.</summary>
    private sealed record Sample(double Total, double Work, double Peak);
}
