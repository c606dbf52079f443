using System.Diagnostics;

namespace Plastic.Tool.Cli;

/// <summary>
/// One line on a terminal that names the work and counts its seconds, and is erased when the work ends.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private const string EraseLine = "\r\e[K";

    // A line that wraps cannot be erased.
    private const int MaxLength = 60;

    private readonly TextWriter _terminal;
    private readonly string _activity;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly object _gate = new();
    private readonly Timer _timer;

    public ProgressLine(TextWriter terminal, string activity)
    {
        _terminal = terminal;
        _activity = activity[..Math.Min(activity.Length, MaxLength)];
        Draw($"{_activity}...");
        _timer = new Timer(_ => Tick(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _timer.Dispose();
            _clock.Stop();
            Draw("");
        }
    }

    private void Tick()
    {
        lock (_gate)
        {
            if (_clock.IsRunning)
            {
                Draw($"{_activity}... {_clock.Elapsed.TotalSeconds:F0} s");
            }
        }
    }

    private void Draw(string text)
    {
        _terminal.Write(EraseLine + text);
        _terminal.Flush();
    }
}
