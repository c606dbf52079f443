using System.Text.Json;

namespace Plastic.Tool.Api.Reading;

/// <summary>Finds the assemblies of a library's NuGet packages, which its build does not copy beside it.</summary>
internal static class PackageAssemblies
{
    // As far as from obj/Release/net10.0/linux-x64/ref up to the project.
    private const int ProjectDepth = 5;

    /// <summary>Returns the paths where each assembly may be, by its simple name.</summary>
    public static ILookup<string, string> Find(IReadOnlyList<string> folders, string fileName, string? packageFolder)
    {
        var cache = CacheFolder(packageFolder);

        // The restore's own record covers what deps.json does not: reference assemblies, compile-only packages and a
        // cache set in nuget.config.
        return folders
            .Select(folder => Path.Combine(folder, fileName + ".deps.json"))
            .Concat(folders.SelectMany(RestoreRecords))
            .Where(File.Exists)
            .SelectMany(manifest => Read(manifest, cache))
            .ToLookup(path => Path.GetFileNameWithoutExtension(path), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The NuGet cache: the given folder, or the one in NUGET_PACKAGES, or the user's.</summary>
    public static string CacheFolder(string? packageFolder)
    {
        string?[] chosen = [packageFolder, Environment.GetEnvironmentVariable("NUGET_PACKAGES")];
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return Array.Find(chosen, folder => !string.IsNullOrEmpty(folder)) ?? Path.Combine(home, ".nuget", "packages");
    }

    private static IEnumerable<string> RestoreRecords(string folder) =>
        Enumerable
            .Range(0, ProjectDepth + 1)
            .Select(depth =>
                Path.GetFullPath(
                    Path.Combine([folder, .. Enumerable.Repeat("..", depth), "obj", "project.assets.json"])
                )
            )
            .Where(File.Exists)
            .Take(1);

    private static List<string> Read(string manifest, string cache)
    {
        try
        {
            using var stream = File.OpenRead(manifest);
            using var document = JsonDocument.Parse(stream);
            var root = document.RootElement;
            var caches = Properties(root, "packageFolders").Select(folder => folder.Name).Append(cache).ToList();
            return
            [
                .. from target in Properties(root, "targets")
                from package in target.Value.EnumerateObject()
                from asset in Properties(package.Value, "runtime").Concat(Properties(package.Value, "compile"))
                where asset.Name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
                from folder in caches
                select Path.Combine(folder, package.Name.ToLowerInvariant(), asset.Name),
            ];
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The list of dependencies '{manifest}' cannot be read. Build the project again. {error.Message}",
                error
            );
        }
    }

    private static List<JsonProperty> Properties(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var child) ? [.. child.EnumerateObject()] : [];
}
