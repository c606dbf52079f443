using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Comparing;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api;

/// <summary>The one comparison of an assembly with a baseline, for the commands and for tests alike.</summary>
internal static class ApiLock
{
    /// <exception cref="InputException">The assembly, a dependency or the baseline cannot be read.</exception>
    public static ApiReport Check(
        string assemblyPath,
        string baselinePath,
        params IReadOnlyList<string> dependencyFolders
    ) => Compare(BaselineFile.Read(baselinePath), ApiSurface.Read(assemblyPath, dependencyFolders));

    public static ApiReport Compare(Baseline baseline, ApiSurface surface) =>
        new(
            baseline.Text == surface.Baseline.Text
                ? []
                : AssemblyFile.Guard(surface.Path, () => ApiComparison.Run(baseline, surface.Baseline, surface.Types))
        );
}
