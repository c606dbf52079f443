using System.Diagnostics;
using System.Globalization;
using Mono.Cecil;

namespace WovenRoslyn;

/// <summary>Measures Roslyn with advice that only proceeds on every method. Each measurement prints two numbers.</summary>
internal static class Scale
{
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

    /// <summary>Compiles once for each line of input, and prints that compile's CPU milliseconds and bytes.</summary>
    public static void CompileOnRequest(Func<byte[]> compile)
    {
        while (Console.ReadLine() is not null)
        {
            var timeBefore = Environment.CpuUsage.TotalTime;
            var bytesBefore = GC.GetTotalAllocatedBytes(precise: true);
            compile();
            var time = Environment.CpuUsage.TotalTime - timeBefore;
            Print(time.TotalMilliseconds, GC.GetTotalAllocatedBytes(precise: true) - bytesBefore);
        }
    }

    private static void Print(double first, double second) =>
        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{first:F0} {second:F0}"));
}
