using System.Runtime.InteropServices;

namespace Plastic.Tool.Api.Reading;

/// <summary>The frameworks that are installed with the running runtime.</summary>
internal static class SharedFrameworks
{
    private static readonly string[] NamePrefixes =
    [
        "System.",
        "Microsoft.AspNetCore.",
        "Microsoft.Extensions.",
        "Microsoft.VisualBasic.",
        "Microsoft.Win32.",
        "Microsoft.JSInterop.",
    ];
    private static readonly string[] Names =
    [
        "mscorlib",
        "netstandard",
        "WindowsBase",
        "PresentationCore",
        "PresentationFramework",
    ];

    /// <summary>The running runtime, then the newest version of each shared framework and targeting pack.</summary>
    public static string[] Folders { get; } = FindFolders();

    /// <summary>Whether an assembly of this name may come from a framework, and so differ between machines.</summary>
    public static bool MaySupply(string assemblyName) =>
        Names.Contains(assemblyName)
        || NamePrefixes.Any(prefix => $"{assemblyName}.".StartsWith(prefix, StringComparison.Ordinal));

    private static string[] FindFolders()
    {
        var runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        var root = Path.GetFullPath(Path.Combine(runtime, "..", "..", ".."));
        var shared = Subfolders(Path.Combine(root, "shared")).SelectMany(Newest);
        var packs = Subfolders(Path.Combine(root, "packs")).SelectMany(Newest);
        return [runtime, .. shared, .. packs.SelectMany(pack => Subfolders(Path.Combine(pack, "ref")))];
    }

    private static IEnumerable<string> Newest(string product) =>
        Subfolders(product).OrderByDescending(VersionOf).Take(1);

    private static Version? VersionOf(string folder) =>
        Version.TryParse(Path.GetFileName(folder).Split('-')[0], out var version) ? version : null;

    private static IEnumerable<string> Subfolders(string folder) =>
        Directory.Exists(folder) ? Directory.GetDirectories(folder).Order(StringComparer.Ordinal) : [];
}
