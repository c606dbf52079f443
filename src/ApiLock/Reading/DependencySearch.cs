namespace Plastic.Tool.Api.Reading;

/// <summary>Where to find an assembly's dependencies, and what to do about one that is missing.</summary>
internal sealed record DependencySearch
{
    /// <summary>
    /// Folders to search like the assembly's own: for assemblies, and for the packages that a deps.json lists.
    /// </summary>
    public IReadOnlyList<string> Folders { get; init; } = [];

    /// <summary>The NuGet cache, when it is not where this process would expect it.</summary>
    public string? PackageFolder { get; init; }

    /// <summary>Whether to go on without a missing assembly, and know its types by name only.</summary>
    public bool AllowsMissing { get; init; }

    /// <summary>Assemblies that are tried first, by simple name. It returns null for any other.</summary>
    public Func<string, AssemblyImage?> Known { get; init; } = _ => null;

    /// <summary>The same search, starting in the folder of an assembly.</summary>
    public DependencySearch Beside(string path) =>
        this with
        {
            Folders = [Path.GetDirectoryName(Path.GetFullPath(path))!, .. Folders],
        };
}
