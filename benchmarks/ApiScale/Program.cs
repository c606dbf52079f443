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

Console.WriteLine("    N  ms at N  ms at 10N  time  bytes  shape");
foreach (var shape in shapes)
{
    var count = shape.Contains('@') ? Math.Min(size, LongestChain) : size;

    // What a library of ten parts costs, mostly for reading the framework, is left out of both figures.
    var start = DeepStack.Run(() => Measure(shape, 10, runs: 3));
    var small = DeepStack.Run(() => Measure(shape, 10 + count, runs: 3));
    var large = DeepStack.Run(() => Measure(shape, 10 + (count * 10), runs: 1));
    var smallTime = small.Milliseconds - start.Milliseconds;
    var largeTime = large.Milliseconds - start.Milliseconds;
    var bytes = (large.Bytes - start.Bytes) / (double)(small.Bytes - start.Bytes);
    Console.WriteLine(
        $"{count, 5} {smallTime, 8:F0} {largeTime, 10:F0} {largeTime / smallTime, 5:F1} {bytes, 6:F1}  {shape}"
    );
}

// The least processor time of several runs, and the bytes that the last allocated.
static (double Milliseconds, long Bytes) Measure(string shape, int count, int runs)
{
    var before = Compile(ApiShape.Source(shape, count, "$1"));
    var after = Compile(ApiShape.Source(shape, count, "$2"));
    var least = double.MaxValue;
    long bytes = 0;
    for (var run = 0; run < runs; run++)
    {
        GC.Collect();
        var startTime = Environment.CpuUsage.TotalTime;
        var startBytes = GC.GetAllocatedBytesForCurrentThread();
        ApiLock.Compare(ApiSurface.Read(before, new()), ApiSurface.Read(after, new()));
        bytes = GC.GetAllocatedBytesForCurrentThread() - startBytes;
        least = Math.Min(least, (Environment.CpuUsage.TotalTime - startTime).TotalMilliseconds);
    }

    return (least, bytes);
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
