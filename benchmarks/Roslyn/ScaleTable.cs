using System.Diagnostics;
using System.Globalization;

namespace WovenRoslyn;

/// <summary>Runs each measurement of <see cref="Scale"/> in a fresh process, and holds it against its target.</summary>
internal static class ScaleTable
{
    private const int Pairs = 3;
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
            var plain = Measure("plain");
            var woven = Measure("woven", cache);
            PrintRow("A warm compile: CPU time", woven[0], plain[0], "ms", atMost: 2);
            PrintRow("The same: bytes allocated", woven[1] / Megabyte, plain[1] / Megabyte, "MB", atMost: 1.2);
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
        double Median(int column) => pairs.Select(pair => pair[column]).Order().ElementAt(Pairs / 2);

        PrintRow("Weaving, against Cecil's read and write: time", Median(0), Median(2), "ms", atMost: 5);
        PrintRow("The same: peak memory", Median(1) / Megabyte, Median(3) / Megabyte, "MB", atMost: 5);
    }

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
        var start = new ProcessStartInfo("dotnet", [typeof(Scale).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"The measurement '{arguments[0]}' failed.");
        }

        return Array.ConvertAll(output.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
    }
}
