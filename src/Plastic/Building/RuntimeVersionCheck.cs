using System.Diagnostics;
using Mono.Cecil;
using Plastic.Embedding;
using Plastic.Model;

namespace Plastic.Building;

/// <summary>
/// Woven code needs a Plastic that is at least as new as its weaver. An older one would fail only at run time.
/// </summary>
internal static class RuntimeVersionCheck
{
    public static void Run(IReadOnlyList<string> runtimeFiles)
    {
        var own = typeof(BuildRecord).Assembly.Location;
        var path = runtimeFiles.FirstOrDefault(file => Path.GetFileName(file) == Path.GetFileName(own));
        if (path is null || !File.Exists(own))
        {
            return;
        }

        if (VersionOf(path) < VersionOf(own) || FormatOf(path) < BuildRecord.Version)
        {
            var projects = FileVersionInfo.GetVersionInfo(path).ProductVersion;
            throw new ProblemSite().Failure(
                Codes.UnknownFormat,
                $"The project runs on Plastic {projects}, which is older than its weaver, {AssemblyBuild.PlasticVersion}.",
                "Use the same version of every Plastic package."
            );
        }
    }

    private static Version VersionOf(string path)
    {
        var info = FileVersionInfo.GetVersionInfo(path);
        return new Version(info.FileMajorPart, info.FileMinorPart, info.FileBuildPart);
    }

    /// <summary>The newest format that a Plastic reads.</summary>
    private static int? FormatOf(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        var fields = module.GetType(typeof(BuildRecord).FullName)?.Fields;
        return fields?.FirstOrDefault(field => field.Name == nameof(BuildRecord.Version))?.Constant as int?;
    }
}
