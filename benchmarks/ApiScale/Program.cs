// Measures the whole process of 'plastic api diff' on the shapes of the scale tests and of Quadratic.txt, at N parts
// and at 10 N.
// It needs GNU time. Without arguments it measures the table in docs/api-lock.md. Otherwise they are N, a text that
// shapes must have, and optionally the number of runs.
using System.Diagnostics;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Tool.Tests;

var runs = args is [_, _, var times] ? int.Parse(times, CultureInfo.InvariantCulture) : 3;

// The limits on base types cap N for the chains, some of which have two types a level.
(int Size, string Text)[] table =
[
    (5000, "public enum E { … }"),
    (1000, "public class B { … } public class C : B { «|…» }"),
    (1600, "int a# = 0,"),
    (1600, "public class C<…Z>"),
    (49, "public new string M#(T a)"),
    (99, "public interface B : A { void A.M() {} }"),
    (199, "public void M(P# a, P¤ b)"),
    (49, "public void M(P#<X#> a)"),
    (199, "#)]» public void M(System.Func<System.Collections.Generic.List<P#>> a)"),
    (199, "public void M(System.Func<P#> a)"),
    (20, "IList<P#>"),
    (199, "IList<P#>"),
    (20, "«public void M(C# a) {}|»"),
    (20, "«L0|B<C#>»"),
];
var chosen = args is [var size, var part, ..] ? [(int.Parse(size, CultureInfo.InvariantCulture), part)] : table;
string[] files = ["Scale.txt", "Pairwise.txt", "Quadratic.txt"];
var shapes = files
    .SelectMany(file => File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, file)))
    .Where(line => line is not ("" or ['#', ..]));

Console.WriteLine("    N   CPU seconds  factor   peak MiB  factor  shape");
foreach (var (count, text) in chosen)
{
    foreach (var shape in shapes.Where(line => line.Contains(text, StringComparison.Ordinal)))
    {
        var small = Measure(shape, count, runs);
        var large = Measure(shape, count * 10, runs);
        Console.WriteLine(
            $"{count, 5} {small.Seconds, 6:F2} {large.Seconds, 6:F2} {large.Seconds / small.Seconds, 7:F1} "
                + $"{small.Mebibytes, 5:F0} {large.Mebibytes, 4:F0} {large.Mebibytes / small.Mebibytes, 7:F1}  {shape}"
        );
    }
}

// The medians of several runs. Nothing is subtracted.
static Cost Measure(string shape, int count, int runs)
{
    var folder = Directory.CreateTempSubdirectory("plastic-scale-").FullName;
    try
    {
        var before = Compile(ApiShape.Source(shape, count, "$1"), Path.Combine(folder, "before"));
        var after = Compile(ApiShape.Source(shape, count, "$2"), Path.Combine(folder, "after"));
        var costs = Enumerable.Range(0, runs).Select(_ => Diff(before, after, Path.Combine(folder, "cost"))).ToList();
        double Median(Func<Cost, double> figure) => costs.Select(figure).Order().ElementAt(runs / 2);

        return new Cost(Median(cost => cost.Seconds), Median(cost => cost.Mebibytes));
    }
    finally
    {
        Directory.Delete(folder, recursive: true);
    }
}

static Cost Diff(string before, string after, string costFile)
{
    var tool = Path.Combine(AppContext.BaseDirectory, "Plastic.Tool.dll");
    string[] arguments = ["-q", "-f", "%U %S %M", "-o", costFile, "dotnet", tool, "api", "diff", before, after];
    using var process = Process.Start(
        new ProcessStartInfo("/usr/bin/time", arguments) { RedirectStandardOutput = true }
    )!;
    process.StandardOutput.BaseStream.CopyTo(Stream.Null);
    process.WaitForExit();
    if (process.ExitCode != 1)
    {
        throw new InvalidOperationException($"The tool should find a difference, but exited with {process.ExitCode}.");
    }

    var figures = File.ReadAllText(costFile)
        .Split(' ')
        .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
        .ToList();
    return new Cost(Seconds: figures[0] + figures[1], Mebibytes: figures[2] / 1024);
}

static string Compile(string source, string folder)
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
    var path = Path.Combine(Directory.CreateDirectory(folder).FullName, "Sample.dll");
    using var image = File.Create(path);
    var result = compilation.Emit(image, options: new(metadataOnly: true, includePrivateMembers: true));
    if (!result.Success)
    {
        throw new InvalidOperationException(string.Join('\n', result.Diagnostics.Take(5)));
    }

    return path;
}

internal sealed record Cost(double Seconds, double Mebibytes);
