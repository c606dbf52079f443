using System.IO.Compression;
using System.Xml;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api.Packages;

/// <summary>The assemblies that NuGet takes from a package for one purpose.</summary>
/// <param name="Framework">The framework of the project that gets them.</param>
/// <param name="Folder">Where they are, such as <c>lib/net8.0</c>.</param>
/// <param name="Assemblies">Their entries, by name.</param>
internal sealed record PackageAssets(
    string Framework,
    string Folder,
    IReadOnlyDictionary<string, ZipArchiveEntry> Assemblies
);

/// <summary>A .nupkg file. Its entries are read into memory, one at a time, and never written anywhere.</summary>
internal sealed class PackageFile : IDisposable
{
    private const string Lib = "lib";
    private const string Ref = "ref";
    private const string RuntimePrefix = "runtimes/";

    private readonly string _path;
    private readonly ZipArchive _archive;
    private readonly PackageManifest _manifest;

    // The assemblies by folder ("ref", "lib" or a runtime's name), then by framework, then by name.
    private readonly Dictionary<string, Dictionary<string, Dictionary<string, ZipArchiveEntry>>> _assemblies = [];

    private PackageFile(string path, ZipArchive archive)
    {
        _path = path;
        _archive = archive;
        CheckSize();
        var manifest = archive.Entries.FirstOrDefault(entry =>
            PartsOf(entry) is [var name] && HasExtension(name, ".nuspec")
        ) ?? throw new InputException($"'{path}' is not a NuGet package: it has no .nuspec file.");
        _manifest = new PackageManifest(Unpack(manifest, Limits.ManifestBytes));
        foreach (var entry in archive.Entries)
        {
            AddAsset(entry);
        }

        TargetFrameworks = [.. FrameworksIn(Lib).Union(FrameworksIn(Ref))];
    }

    public IReadOnlyCollection<string> TargetFrameworks { get; }

    /// <summary>The runtimes, such as <c>win</c>, that have assemblies of their own.</summary>
    public IEnumerable<string> Runtimes =>
        _assemblies
            .Keys.Where(folder => folder.StartsWith(RuntimePrefix, StringComparison.Ordinal))
            .Select(folder => folder[RuntimePrefix.Length..]);

    /// <summary>Every framework that has a folder, also under <c>runtimes</c>.</summary>
    public IEnumerable<string> AllFrameworks => _assemblies.Values.SelectMany(frameworks => frameworks.Keys).Distinct();

    public static bool IsPackage(string path) => HasExtension(path, ".nupkg");

    /// <exception cref="InputException">The file is missing, is no package, or is beyond the limits.</exception>
    public static PackageFile Open(string path)
    {
        InputFile.Require(path, "package");
        var archive = Guard(path, () => ZipFile.OpenRead(path));
        try
        {
            return Guard(path, () => new PackageFile(path, archive));
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    /// <summary>The assemblies that a project of a framework compiles against.</summary>
    public PackageAssets ToCompile(string framework) => Select(framework, [Ref, Lib]);

    /// <summary>The assemblies that its program loads on a runtime, or on any other if that is null.</summary>
    public PackageAssets ToRun(string framework, string? runtime) =>
        Select(framework, [.. RuntimeNames.Fitting(runtime).Select(name => RuntimePrefix + name), Lib]);

    /// <summary>
    /// Reads an assembly that the package or a dependency brings. Returns null if none does, or it is native code.
    /// </summary>
    public ApiSurface? Read(PackageAssets assets, string name, DependencySearch search)
    {
        var cache = PackageAssemblies.CacheFolder(search.PackageFolder);
        var cached = new Lazy<Dictionary<string, string>>(() =>
            PackageCache.AssembliesFor(_manifest, assets.Framework, cache)
        );
        AssemblyImage? Cached(string assembly) =>
            cached.Value.TryGetValue(assembly, out var file) ? AssemblyImage.FromFile(file) : null;
        AssemblyImage? Find(string assembly) => Image(assets, assembly) ?? Cached(assembly);

        if (Find(name) is not { } image || AssemblyFile.IsNative(image))
        {
            return null;
        }

        return ApiSurface.Read(image, search with { Known = Find });
    }

    public void Dispose() => _archive.Dispose();

    private static bool HasExtension(string name, string extension) =>
        name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static string[] PartsOf(ZipArchiveEntry entry) => Uri.UnescapeDataString(entry.FullName).Split('/', '\\');

    private static T Guard<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (LimitException error)
        {
            throw error.About($"The package '{path}'");
        }
        catch (Exception error)
            when (error is InvalidDataException or XmlException or IOException or NotSupportedException)
        {
            throw new InputException($"'{path}' is not a NuGet package, or is damaged. {error.Message}", error);
        }
    }

    // The declared size is checked, and no more than that is read, so an entry cannot grow while it is unpacked.
    private static byte[] Unpack(ZipArchiveEntry entry, long limit)
    {
        if (entry.Length < 0 || entry.Length > limit)
        {
            throw new LimitException($"'{entry.FullName}' unpacks to more than {limit / Limits.Mebibyte} MiB");
        }

        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return content;
    }

    private void CheckSize()
    {
        if (_archive.Entries.Count > Limits.PackageEntries)
        {
            throw new LimitException($"it has more than {Limits.PackageEntries} entries");
        }

        if (_archive.Entries.Sum(entry => (decimal)(ulong)entry.Length) > Limits.PackageBytes)
        {
            throw new LimitException($"it unpacks to more than {Limits.PackageBytes / Limits.Mebibyte} MiB");
        }
    }

    private List<string> FrameworksIn(string folder) =>
        _assemblies.TryGetValue(folder, out var frameworks) ? [.. frameworks.Keys] : [];

    // NuGet takes everything from the first folder that has a fitting framework.
    private PackageAssets Select(string framework, string[] folders)
    {
        foreach (var folder in folders.Where(_assemblies.ContainsKey))
        {
            var frameworks = _assemblies[folder];
            var nearest = frameworks.ContainsKey(framework)
                ? framework
                : Frameworks.Nearest(framework, frameworks.Keys);
            if (nearest is not null)
            {
                return new PackageAssets(framework, $"{folder}/{nearest}", frameworks[nearest]);
            }
        }

        return new PackageAssets(framework, Folder: "", new Dictionary<string, ZipArchiveEntry>());
    }

    private void AddAsset(ZipArchiveEntry entry)
    {
        var parts = PartsOf(entry);
        (string Folder, string Framework)? place = Array.ConvertAll(parts, part => part.ToLowerInvariant()) switch
        {
            [(Lib or Ref) and var folder, _] => (folder, Frameworks.Any),
            [(Lib or Ref) and var folder, _, _] => (folder, Frameworks.Normalize(parts[1])),
            ["runtimes", var runtime, Lib, _, _] => (RuntimePrefix + runtime, Frameworks.Normalize(parts[3])),
            _ => null,
        };
        var isAssembly = HasExtension(parts[^1], ".dll") || HasExtension(parts[^1], ".exe");

        // The empty file "_._" says that a framework is supported and needs no assembly.
        if (place is not var (kind, framework) || !(isAssembly || parts[^1] == "_._"))
        {
            return;
        }

        _assemblies.TryAdd(kind, []);
        _assemblies[kind].TryAdd(framework, new(StringComparer.OrdinalIgnoreCase));
        if (isAssembly && !_assemblies[kind][framework].TryAdd(Path.GetFileNameWithoutExtension(parts[^1]), entry))
        {
            throw new InputException($"The package '{_path}' is damaged: it has '{entry.FullName}' twice.");
        }
    }

    private AssemblyImage? Image(PackageAssets assets, string name)
    {
        if (!assets.Assemblies.TryGetValue(name, out var entry))
        {
            return null;
        }

        return new AssemblyImage(
            $"{_path}/{entry.FullName}",
            Guard(_path, () => Unpack(entry, Limits.PackedAssemblyBytes))
        );
    }
}
