using System.Globalization;

namespace WovenRoslyn;

/// <summary>Runs each measurement of <see cref="Scale"/> in a fresh process, and holds it against its target.</summary>
internal static class ScaleTable
{
    private const int Pairs = 3;
    private const int WarmUps = 20;
    private const int Compiles = 15;
    private const double Megabyte = 1 << 20;

    public static void Print()
    {
        var cache = Directory.CreateTempSubdirectory("plastic-roslyn").FullName;
        try
        {
            Console.WriteLine("| Case | Woven | Against | Ratio | Target | Met |");
            Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
            PrintWeaving();
            var size = Measure("size", cache);
            PrintRow("The size of the files", size[0] / Megabyte, size[1] / Megabyte, "MB", atMost: 3);
            PrintCompiling(cache);
        }
        finally
        {
            Directory.Delete(cache, recursive: true);
        }
    }

    private static void PrintWeaving()
    {
        var pairs = Enumerable
            .Range(0, Pairs)
            .Select(_ => Measure("weave").Concat(Measure("cecil")).ToArray())
            .ToList();

        PrintRow("Weaving, against Cecil's read and write: time", Median(pairs, 0), Median(pairs, 2), "ms", atMost: 5);
        PrintRow("The same: peak memory", Median(pairs, 1) / Megabyte, Median(pairs, 3) / Megabyte, "MB", atMost: 5);
    }

    /// <summary>The two compilers take turns, so that a slow spell of the machine falls on both.</summary>
    private static void PrintCompiling(string cache)
    {
        using var woven = new Measurement("woven", cache);
        using var plain = new Measurement("plain");
        var pairs = new List<double[]>();
        for (var turn = 1; turn <= WarmUps + Compiles; turn++)
        {
            double[] pair = [.. woven.Repeat(), .. plain.Repeat()];
            Console.Error.WriteLine($"Compile {turn}: {pair[0]:N0} ms woven, {pair[2]:N0} ms plain");
            pairs.Add(pair);
        }

        pairs.RemoveRange(0, WarmUps);
        PrintRow("A warm compile: CPU time", Median(pairs, 0), Median(pairs, 2), "ms", atMost: 2);
        PrintRow("The same: bytes allocated", Median(pairs, 1) / Megabyte, Median(pairs, 3) / Megabyte, "MB", 1.2);
    }

    private static double Median(List<double[]> rows, int column) =>
        rows.Select(row => row[column]).Order().ElementAt(rows.Count / 2);

    private static void PrintRow(string name, double value, double against, string unit, double atMost)
    {
        var ratio = value / against;
        var met = ratio <= atMost ? "yes" : "**no**";
        Console.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"| {name} | {value:0.#} {unit} | {against:0.#} {unit} | {ratio:0.00}x | {atMost}x | {met} |"
            )
        );
    }

    private static double[] Measure(params string[] arguments)
    {
        using var measurement = new Measurement(arguments);
        return measurement.Read();
    }
}
