using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Plastic.Tool.Api.Projects;

/// <summary>Runs the <c>dotnet</c> command.</summary>
internal static class Dotnet
{
    private const int ErrorsShown = 3;

    /// <summary>
    /// Runs it in the folder of a project or solution, so that its global.json applies, and returns its output.
    /// </summary>
    /// <param name="project">The project or solution.</param>
    /// <param name="failure">Completes the error message that starts with the project's name.</param>
    /// <param name="arguments">The arguments, which no shell sees.</param>
    /// <exception cref="InputException">The command failed.</exception>
    public static string Run(string project, string failure, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Executable(), arguments)
        {
            WorkingDirectory = Path.GetDirectoryName(Path.GetFullPath(project)),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_NOLOGO"] = "1" },
        };
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new InputException($"'{project}' {failure}: {Summarize(output + errors.Result)}");
            }

            return output;
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"'{project}' {failure}, because 'dotnet' does not start. Install the .NET SDK, or name the "
                    + "compiled .dll.",
                error
            );
        }
    }

    private static string Executable()
    {
        var root = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..");
        var own = Path.GetFullPath(Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        return File.Exists(own) && Directory.Exists(Path.Combine(root, "sdk")) ? own : "dotnet";
    }

    private static string Summarize(string output)
    {
        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var errors = Array.FindAll(lines, line => line.Contains("error ", StringComparison.Ordinal));
        return string.Join(" ", (errors.Length > 0 ? errors : lines).Distinct().Take(ErrorsShown));
    }
}
