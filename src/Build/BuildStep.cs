using Plastic.Extensibility;

namespace Plastic.Build;

/// <summary>Replaces the compiler's output with the woven assembly.</summary>
internal static class BuildStep
{
    /// <summary>Returns the process's exit code. Whatever goes wrong is in the report, and is no crash.</summary>
    public static int Run(string requestPath, string reportPath, string[] runtimeFiles)
    {
        var request = new Request(requestPath);
        var report = new Report(reportPath, new PathMap(request.PathMap));
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            report.WriteCrash("A thread that a module or worker started", (Exception)unhandled.ExceptionObject);
            Environment.Exit(1);
        };

        try
        {
            report.Write(Weave(request, runtimeFiles), areErrors: false);
            return 0;
        }
        catch (TransformationException e)
        {
            report.Write(e.Problems, areErrors: true);
        }
        catch (Exception e)
        {
            report.WriteCrash("The weave", e);
        }

        return 1;
    }

    /// <summary>Returns the warnings.</summary>
    private static IReadOnlyList<TransformationProblem> Weave(Request request, string[] runtimeFiles)
    {
        // The compiler has not run again: a later build step has changed the assembly since it was woven.
        if (AssemblyWeaver.ReadPlan(request.Assembly) is not null)
        {
            return [];
        }

        var unwoven = SetAside(request);
        var result = AssemblyWeaver.Weave(
            new WeaveRequest(unwoven)
            {
                References = request.References,
                RuntimeFiles = runtimeFiles,
                KeyFile = request.KeyFile,
            }
        );
        result.Save(request.Assembly);

        // An earlier weaver would take a newer file for fresh compiler output, and weave it again in the next build.
        File.SetLastWriteTimeUtc(request.Assembly, File.GetLastWriteTimeUtc(unwoven));
        return result.Warnings;
    }

    /// <summary>
    /// Moves the compiler's output, so that no later step finds unwoven code, however this process ends.
    /// </summary>
    private static string SetAside(Request request)
    {
        var folder = Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(request.Assembly)!, "unwoven"));
        var unwoven = Path.Combine(folder.FullName, Path.GetFileName(request.Assembly));
        File.Move(request.Assembly, unwoven, overwrite: true);

        var symbols = Path.ChangeExtension(request.Assembly, ".pdb");
        var unwovenSymbols = Path.ChangeExtension(unwoven, ".pdb");
        File.Delete(unwovenSymbols);
        if (request.HasSymbols && File.Exists(symbols))
        {
            File.Move(symbols, unwovenSymbols);
        }

        return unwoven;
    }
}
