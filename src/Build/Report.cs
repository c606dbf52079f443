using System.Diagnostics;
using System.Text;

namespace Plastic.Build;

/// <summary>
/// Hands problems to the PlasticReport task in Plastic.Build.targets, in a form that needs no escaping.
/// </summary>
internal sealed class Report(string path, PathMap sources)
{
    private const string WorkerThrew = "PLA007";

    private readonly object _gate = new();

    /// <summary>Writes no file when there is nothing to say.</summary>
    public void Write(IReadOnlyList<TransformationProblem> problems, bool areErrors)
    {
        foreach (var problem in problems)
        {
            Append(areErrors, problem.Code, problem.Location?.File, problem.Location?.Line ?? 0, problem.Message);
        }
    }

    /// <summary>Reports an exception that the engine did not turn into a problem.</summary>
    public void WriteCrash(string who, Exception exception)
    {
        var frames = new StackTrace(exception, fNeedFileInfo: true).GetFrames();
        var place = Array.Find(frames, frame => frame.GetFileName() is not null);
        var message =
            $"{who} threw {exception.GetType().Name}: {MessageOf(exception)} "
            + $"Catch it where it arises.\n{exception.StackTrace}";
        Append(isError: true, WorkerThrew, place?.GetFileName(), place?.GetFileLineNumber() ?? 0, message);
    }

    private static string MessageOf(Exception exception)
    {
        try
        {
            return exception.Message;
        }
        catch (Exception e)
        {
            return $"(Its message threw {e.GetType().Name}.)";
        }
    }

    private void Append(bool isError, string code, string? file, int line, string message)
    {
        lock (_gate)
        {
            // Unlike the writer's own encoding, this one accepts half a surrogate pair, which a body may hold.
            using var output = new BinaryWriter(File.Open(path, FileMode.Append), Encoding.UTF8);
            output.Write(isError);
            output.Write(code);
            output.Write(file is null ? "" : sources.Restore(file));
            output.Write(line);
            output.Write(message);
        }
    }
}
