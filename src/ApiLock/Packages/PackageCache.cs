using System.Xml;
using NuGet.Versioning;

namespace Plastic.Tool.Api.Packages;

/// <summary>Finds the assemblies of a package's dependencies in the NuGet cache. It downloads nothing.</summary>
internal static class PackageCache
{
    /// <summary>The files of the direct and indirect dependencies that the cache has, by assembly name.</summary>
    public static Dictionary<string, string> AssembliesFor(PackageManifest manifest, string framework, string cache)
    {
        var files = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var visited = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var pending = new Queue<PackageDependency>(manifest.DependenciesFor(framework));
        while (pending.TryDequeue(out var dependency))
        {
            if (!visited.Add(dependency.Id) || FolderOf(dependency, cache) is not { } folder)
            {
                continue;
            }

            foreach (var file in AssembliesIn(folder, "ref", framework).Concat(AssembliesIn(folder, "lib", framework)))
            {
                files.TryAdd(Path.GetFileNameWithoutExtension(file), file);
            }

            foreach (
                var next in Directory
                    .GetFiles(folder, "*.nuspec")
                    .SelectMany(file => Read(file).DependenciesFor(framework))
            )
            {
                pending.Enqueue(next);
            }
        }

        return files;
    }

    // NuGet takes the lowest version that fits.
    private static string? FolderOf(PackageDependency dependency, string cache)
    {
        var isId = dependency.Id.All(character => char.IsLetterOrDigit(character) || character is '.' or '-' or '_');
        if (!isId || dependency.Id.Trim('.') == "")
        {
            return null;
        }

        var fitting =
            from folder in Subfolders(Path.Combine(cache, dependency.Id.ToLowerInvariant()))
            let version = NuGetVersion.TryParse(Path.GetFileName(folder), out var parsed) ? parsed : null
            where version is not null && dependency.Versions.Satisfies(version)
            orderby version
            select folder;
        return fitting.FirstOrDefault();
    }

    private static string[] AssembliesIn(string package, string kind, string framework)
    {
        var available = Subfolders(Path.Combine(package, kind)).Select(folder => Path.GetFileName(folder));
        return Frameworks.Nearest(framework, available) is { } nearest
            ? Directory.GetFiles(Path.Combine(package, kind, nearest), "*.dll")
            : [];
    }

    private static string[] Subfolders(string folder) =>
        Directory.Exists(folder) ? Directory.GetDirectories(folder) : [];

    private static PackageManifest Read(string path)
    {
        try
        {
            return new PackageManifest(InputFile.Read(path, "manifest"));
        }
        catch (Exception error) when (error is XmlException or LimitException)
        {
            throw new InputException(
                $"The manifest '{path}' is damaged. Restore its package again. {error.Message}",
                error
            );
        }
    }
}
