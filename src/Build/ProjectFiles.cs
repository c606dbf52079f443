using System.Runtime.InteropServices;
using System.Text.Json;

namespace Plastic.Build;

/// <summary>
/// The files that a project's workers need on the build machine. MSBuild chooses files for the platform that the
/// project targets, which may be another. So native and per-platform files come from NuGet's assets file.
/// </summary>
internal sealed class ProjectFiles(string[] packageFolders, HashSet<string> chosenNames)
{
    private static readonly string[] Platforms = PlatformsOfThisMachine();

    /// <summary>Assemblies, satellites and native libraries. Where two have one name, the first is meant.</summary>
    public static string[] ForThisMachine(Request request)
    {
        if (!File.Exists(request.AssetsFile))
        {
            return request.RuntimeFiles;
        }

        using var assets = JsonDocument.Parse(File.ReadAllText(request.AssetsFile));
        var root = assets.RootElement;
        var folders = Entries(root, "packageFolders").Select(folder => folder.Name).ToArray();
        var names = request.RuntimeFiles.Select(path => Path.GetFileName(path)).ToHashSet();
        var files = new ProjectFiles(folders, names);

        var libraries = root.GetProperty("libraries");
        var targets = Entries(root, "targets").Where(target => request.FrameworkNames.Contains(target.Name)).Take(1);
        var fromPackages = targets
            .SelectMany(target => target.Value.EnumerateObject())
            .Where(library => Text(library.Value, "type") == "package")
            .SelectMany(package => files.OfPackage(package.Value, Text(libraries.GetProperty(package.Name), "path")));
        return [.. fromPackages, .. request.RuntimeFiles];
    }

    /// <summary>The runtime identifiers that suit this machine, the most specific first.</summary>
    private static string[] PlatformsOfThisMachine()
    {
        var exact = RuntimeInformation.RuntimeIdentifier;
        var processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        var systems = SystemsOfThisMachine(exact).SelectMany(system => new[] { $"{system}-{processor}", system });
        return [exact, .. systems, "any"];
    }

    private static string[] SystemsOfThisMachine(string runtimeIdentifier)
    {
        if (OperatingSystem.IsWindows())
        {
            return ["win"];
        }

        if (OperatingSystem.IsMacOS())
        {
            return ["osx", "unix"];
        }

        var hasMusl =
            runtimeIdentifier.Contains("musl", StringComparison.Ordinal)
            || runtimeIdentifier.StartsWith("alpine", StringComparison.Ordinal);
        return hasMusl ? ["linux-musl", "linux", "unix"] : ["linux", "unix"];
    }

    private static JsonProperty[] Entries(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var entries) ? [.. entries.EnumerateObject()] : [];

    private static string Text(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var value) ? value.ToString() : "";

    /// <summary>A package's files of one kind for the nearest platform that it supports; null if it has none.</summary>
    private static IEnumerable<JsonProperty>? ForNearestPlatform(JsonElement package, string kind)
    {
        var byPlatform = Entries(package, "runtimeTargets")
            .Where(file => Text(file.Value, "assetType") == kind)
            .ToLookup(file => Text(file.Value, "rid"));
        return Platforms.Where(byPlatform.Contains).Select(platform => byPlatform[platform]).FirstOrDefault();
    }

    private IEnumerable<string> OfPackage(JsonElement package, string packagePath)
    {
        // MSBuild leaves out an assembly where the framework has a newer one, and so must this.
        var assemblies = ForNearestPlatform(package, "runtime") ?? Entries(package, "runtime");
        var chosen = assemblies.Where(file => chosenNames.Contains(Path.GetFileName(file.Name)));
        var native = ForNearestPlatform(package, "native") ?? [];
        return chosen
            .Concat(native)
            .Concat(Entries(package, "resource"))
            .Select(file =>
                packageFolders.Select(folder => Path.Join(folder, packagePath, file.Name)).FirstOrDefault(File.Exists)
            )
            .OfType<string>();
    }
}
