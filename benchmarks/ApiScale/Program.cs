// Measures the API lock on each shape of Scale.txt, at one size and at ten times that.
// Arguments: the smaller size (500 by default), and a text that the shapes must contain.
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Reading;
using Plastic.Tool.Tests;

// Ten times this, with two classes a level, stays within the limit on base types.
const int LongestChain = 95;

var size = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 500;
var shapes = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Scale.txt"))
    .Where(line => line is not ("" or ['#', ..]))
    .Where(line => line.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal));

Console.WriteLine("    N  ms at 10N  time  without GC  bytes  shape");
foreach (var shape in shapes)
{
    var count = shape.Contains('@') ? Math.Min(size, LongestChain) : size;

    // What a library of ten parts costs, mostly for reading the framework, is left out of both figures.
    var start = DeepStack.Run(() => Measure(shape, 10, runs: 5));
    var small = DeepStack.Run(() => Measure(shape, 10 + count, runs: 5));
    var large = DeepStack.Run(() => Measure(shape, 10 + (count * 10), runs: 2));
    double Growth(Func<Cost, double> figure) => (figure(large) - figure(start)) / (figure(small) - figure(start));

    Console.WriteLine(
        $"{count, 5} {large.Milliseconds, 10:F0} {Growth(cost => cost.Milliseconds), 5:F1} "
            + $"{Growth(cost => cost.WithoutCollections), 11:F1} {Growth(cost => cost.Bytes), 6:F1}  {shape}"
    );
}

// The median of several runs. A collection's pause is time on the clock, so the machine should be idle.
static Cost Measure(string shape, int count, int runs)
{
    var before = Compile(ApiShape.Source(shape, count, "$1"));
    var after = Compile(ApiShape.Source(shape, count, "$2"));
    Cost Run()
    {
        GC.Collect();
        var startTime = Environment.CpuUsage.UserTime;
        var startPause = GC.GetTotalPauseDuration();
        var startBytes = GC.GetAllocatedBytesForCurrentThread();
        ApiLock.Compare(ApiSurface.Read(before, new()), ApiSurface.Read(after, new()));
        var time = Environment.CpuUsage.UserTime - startTime;
        var pause = GC.GetTotalPauseDuration() - startPause;
        var bytes = GC.GetAllocatedBytesForCurrentThread() - startBytes;
        return new Cost(time.TotalMilliseconds, (time - pause).TotalMilliseconds, bytes);
    }

    return Enumerable.Range(0, runs).Select(_ => Run()).OrderBy(cost => cost.Milliseconds).ElementAt((runs - 1) / 2);
}

static AssemblyImage Compile(string source)
{
    var compilation = CSharpCompilation.Create(
        "Sample",
        [CSharpSyntaxTree.ParseText(source)],
        [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)],
        new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            concurrentBuild: false,
            nullableContextOptions: NullableContextOptions.Enable
        )
    );
    using var image = new MemoryStream();
    var result = compilation.Emit(image, options: new(metadataOnly: true, includePrivateMembers: true));
    if (!result.Success)
    {
        throw new InvalidOperationException(string.Join('\n', result.Diagnostics.Take(5)));
    }

    return new AssemblyImage("Sample.dll", image.ToArray());
}

internal sealed record Cost(double Milliseconds, double WithoutCollections, long Bytes);
