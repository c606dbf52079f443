using System.Diagnostics;
using System.Globalization;

namespace WovenRoslyn;

/// <summary>One measurement of <see cref="Scale"/>, in a process of its own.</summary>
internal sealed class Measurement(params string[] arguments) : IDisposable
{
    private readonly Process _process = Process.Start(
        new ProcessStartInfo("dotnet", [typeof(Scale).Assembly.Location, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        }
    );

    /// <summary>The next numbers that it prints.</summary>
    public double[] Read()
    {
        if (_process.StandardOutput.ReadLine() is not { } line)
        {
            throw new InvalidOperationException($"The measurement '{arguments[0]}' failed.");
        }

        return Array.ConvertAll(line.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
    }

    /// <summary>Asks for one more compile, and returns its numbers.</summary>
    public double[] Repeat()
    {
        _process.StandardInput.WriteLine();
        return Read();
    }

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }
}
