using System.Diagnostics;
using System.Globalization;
using Mono.Cecil;

namespace WovenRoslyn;

/// <summary>Measures Roslyn with advice that only proceeds on every method. Each measurement prints two numbers.</summary>
internal static class Scale
{
    private const int WarmUps = 20;
    private const int Compiles = 7;

    /// <summary>Prints the milliseconds and the peak bytes of Cecil's bare read and write.</summary>
    public static void ReadAndWrite()
    {
        var clock = Stopwatch.StartNew();
        foreach (var file in PassThrough.Files)
        {
            using var module = ModuleDefinition.ReadModule(file);
            using var written = new MemoryStream();
            module.Write(written);
        }

        Print(clock.ElapsedMilliseconds, Process.GetCurrentProcess().PeakWorkingSet64);
    }

    /// <summary>Prints the milliseconds and the peak bytes of reading, planning, weaving and loading.</summary>
    public static void Weave()
    {
        var clock = Stopwatch.StartNew();
        new PassThrough(withConduits: false).Weave();
        Print(clock.ElapsedMilliseconds, Process.GetCurrentProcess().PeakWorkingSet64);
    }

    /// <summary>Prints the bytes of the woven files, as an empty cache folder stores them, and of the originals.</summary>
    public static void Size(string cache)
    {
        new PassThrough(withConduits: false).Weave(cache);
        var woven = new DirectoryInfo(cache).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        Print(woven, PassThrough.Files.Sum(file => new FileInfo(file).Length));
    }

    /// <summary>Prints the median CPU milliseconds and allocated bytes of a compile, once the JIT has settled.</summary>
    public static void Compile(Func<byte[]> compile)
    {
        var times = new List<double>();
        var bytes = new List<double>();
        for (var i = 0; i < WarmUps + Compiles; i++)
        {
            var timeBefore = Environment.CpuUsage.TotalTime;
            var bytesBefore = GC.GetTotalAllocatedBytes(precise: true);
            compile();
            times.Add((Environment.CpuUsage.TotalTime - timeBefore).TotalMilliseconds);
            bytes.Add(GC.GetTotalAllocatedBytes(precise: true) - bytesBefore);
            Console.Error.WriteLine($"Compile {i + 1}: {times[i]:N0} ms, {bytes[i] / (1 << 20):N0} MB");
        }

        Print(MedianOfWarm(times), MedianOfWarm(bytes));
    }

    private static double MedianOfWarm(List<double> samples) => samples.Skip(WarmUps).Order().ElementAt(Compiles / 2);

    private static void Print(double first, double second) =>
        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{first:F0} {second:F0}"));
}
