using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>An assembly's public API. It holds no file open.</summary>
/// <param name="Path">The file that it was read from.</param>
/// <param name="Baseline">The baseline that records it.</param>
/// <param name="Types">Answers the questions that a comparison asks about the types in it.</param>
internal sealed record ApiSurface(string Path, Baseline Baseline, ITypeCatalog Types)
{
    /// <summary>Reads the assembly as data: none of it is loaded or run.</summary>
    /// <param name="assemblyPath">The assembly.</param>
    /// <param name="dependencyFolders">Folders to search like the assembly's own: for assemblies, and for the packages that a deps.json lists.</param>
    /// <param name="packageFolder">The NuGet cache, when it is not where this process would expect it.</param>
    /// <exception cref="InputException">The assembly, or a dependency that its API needs, is missing or damaged.</exception>
    public static ApiSurface Read(
        string assemblyPath,
        IReadOnlyList<string>? dependencyFolders = null,
        string? packageFolder = null
    )
    {
        InputFile.RequireFolders(dependencyFolders ?? []);
        return AssemblyFile.Guard(assemblyPath, () =>
        {
            var assembly = DependencyResolver.Open(assemblyPath, dependencyFolders ?? [], packageFolder);
            var reader = new ApiReader(assembly);
            var listing = GeneratorListing.Create(assembly, reader.TopLevelTypes);
            return new ApiSurface(assemblyPath, Baseline.Create(listing, reader.Api), reader.Catalog);
        });
    }
}
