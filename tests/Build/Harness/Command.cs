using System.Collections.Concurrent;
using System.Diagnostics;

namespace Plastic.Build.Tests.Harness;

/// <summary>A child process, whose output can be read while it runs.</summary>
internal sealed class Command : IDisposable
{
    // Only so that a hung process fails its test and does not hang the run.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Process _process;
    private readonly BlockingCollection<string> _unread = [];
    private readonly List<string> _lines = [];
    private int _openStreams = 2;

    public Command(
        string program,
        string folder,
        IEnumerable<string> arguments,
        Dictionary<string, string> environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The test runner's own build leaves these behind.
        start
            .Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_ROOT"] = Paths.DotnetRoot;
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        start.Environment["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1";
        start.Environment["DOTNET_NOLOGO"] = "1";
        start.Environment["NuGetAudit"] = "false";
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _process.OutputDataReceived += Receive;
        _process.ErrorDataReceived += Receive;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>The lines read so far.</summary>
    public IReadOnlyList<string> Lines => _lines;

    public static string[] Run(string assembly) =>
        new Command(Paths.Dotnet, Path.GetDirectoryName(assembly), [assembly]).Succeeds();

    /// <summary>Runs a self-contained program.</summary>
    public static string[] RunPublished(string folder, string name, params string[] arguments) =>
        new Command(Path.Combine(folder, Paths.Executable(name)), folder, arguments).Succeeds();

    public string WaitFor(string text) =>
        Read().FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal))
        ?? throw Failure($"ended without '{text}'");

    public string[] Succeeds() => Finish(succeeds: true);

    public string[] Fails() => Finish(succeeds: false);

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(Patience);
        _process.Dispose();
    }

    private string[] Finish(bool succeeds)
    {
        using (this)
        {
            string[] rest = [.. Read()];
            _process.WaitForExit();
            return (_process.ExitCode == 0) == succeeds ? rest : throw Failure($"ended with {_process.ExitCode}");
        }
    }

    private IEnumerable<string> Read()
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < Patience && _unread.TryTake(out var line, Patience))
        {
            _lines.Add(line);
            yield return line;
        }

        if (!_unread.IsCompleted)
        {
            throw Failure("hangs");
        }
    }

    private void Receive(object sender, DataReceivedEventArgs received)
    {
        if (received.Data is not null)
        {
            _unread.Add(received.Data);
        }
        else if (Interlocked.Decrement(ref _openStreams) == 0)
        {
            _unread.CompleteAdding();
        }
    }

    private InvalidOperationException Failure(string what) =>
        new($"'{string.Join(' ', _process.StartInfo.ArgumentList)}' {what}:\n{string.Join('\n', _lines)}");
}
