using Plastic.Extensibility;
using Plastic.Tool.Api.Reading;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Weaving;

/// <summary>
/// An assembly that the user named, with the files that hold its workers and the other folders of its dependencies.
/// </summary>
internal sealed record WeaveInput(string AssemblyPath, IReadOnlyList<string> Modules, IReadOnlyList<string> References)
{
    /// <summary>The assembly, then the modules.</summary>
    public IEnumerable<string> Files => Modules.Prepend(AssemblyPath);

    /// <summary>Where dependencies are, the assembly's own folder first.</summary>
    public IReadOnlyList<string> Folders =>
        [.. Files.Select(FolderOf).Concat(References.Select(Path.GetFullPath)).Distinct()];

    /// <summary>
    /// The plan that an earlier weave left in the assembly, or null if it is not woven. No code runs.
    /// </summary>
    /// <exception cref="InputException">
    /// A file or folder is missing, or a woven assembly comes with a module.
    /// </exception>
    public IReadOnlyList<PlanEntry>? ReadPlan()
    {
        CheckPaths();
        var plan = AssemblyWeaver.ReadPlan(AssemblyPath);
        if (plan is not null && Modules.Count > 0)
        {
            throw new InputException(
                $"'{AssemblyPath}' is woven already, so no module can be applied to it. "
                    + "Leave out --module, or name the compiler's output."
            );
        }

        return plan;
    }

    /// <summary>Runs the workers, weaves the assembly in memory and prints the warnings.</summary>
    /// <exception cref="TransformationException">The transformation was refused.</exception>
    public WeaveResult Weave(Output output)
    {
        CheckPaths();
        var request = new WeaveRequest(AssemblyPath)
        {
            ModuleFiles = Modules,
            SearchDirectories = [.. References, .. PackageFolders(output)],
        };
        try
        {
            var result = output.WithProgress($"Weaving {Path.GetFileName(AssemblyPath)}", () =>
                AssemblyWeaver.Weave(request)
            );
            Problems.Warn(result.Warnings, output);
            return result;
        }
        catch (TransformationException failure)
            when (Modules.Count == 0 && failure.Problems is [{ Code: Problems.BadModule, Exception: null } problem])
        {
            throw new InputException($"{problem} Or name a module's assembly with --module.", failure);
        }
        catch (TransformationException failure) when (RuntimeNeed.Explain(failure, Files) is { } explanation)
        {
            throw new InputException(explanation, failure);
        }
    }

    private static string FolderOf(string file) => Path.GetDirectoryName(Path.GetFullPath(file))!;

    // A library's build leaves its packages in the NuGet cache. Those that the tool has itself, such as Roslyn, are
    // taken from the tool.
    private IEnumerable<string> PackageFolders(Output output) =>
        Files
            .SelectMany(file =>
                PackageAssemblies.Find(
                    [FolderOf(file)],
                    Path.GetFileNameWithoutExtension(file),
                    output.Environment.Variable("NUGET_PACKAGES")
                )
            )
            .Where(candidates => !File.Exists(Path.Combine(AppContext.BaseDirectory, candidates.Key + ".dll")))
            .Select(candidates => candidates.FirstOrDefault(File.Exists))
            .OfType<string>()
            .Select(FolderOf)
            .Distinct();

    private void CheckPaths()
    {
        InputFile.Read(AssemblyPath, "assembly");
        foreach (var module in Modules)
        {
            InputFile.Read(module, "module");
        }

        InputFile.RequireFolders(References);
    }
}
