using System.IO.Compression;
using System.Xml;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api.Packages;

/// <summary>A .nupkg file. Its entries are read into memory, one at a time, and never written anywhere.</summary>
internal sealed class PackageFile : IDisposable
{
    private readonly string _path;
    private readonly ZipArchive _archive;
    private readonly PackageManifest _manifest;

    // For each framework, the assemblies that a project compiles against, by name.
    private readonly Dictionary<string, Dictionary<string, ZipArchiveEntry>> _assemblies;

    private PackageFile(string path, ZipArchive archive)
    {
        _path = path;
        _archive = archive;
        CheckSize();
        var manifest = archive.Entries.FirstOrDefault(entry =>
            PartsOf(entry) is [var name] && HasExtension(name, ".nuspec")
        ) ?? throw new InputException($"'{path}' is not a NuGet package: it has no .nuspec file.");
        _manifest = new PackageManifest(Unpack(manifest, Limits.ManifestBytes));
        _assemblies = AssembliesUnder("lib");
        foreach (var (framework, references) in AssembliesUnder("ref"))
        {
            _assemblies[framework] = references;
        }
    }

    public IReadOnlyCollection<string> TargetFrameworks => _assemblies.Keys;

    /// <summary>Whether a program may run on other assemblies than those that it is compiled against.</summary>
    public bool HasOtherRunTimeAssemblies =>
        _archive.Entries.Any(entry => PartsOf(entry) is ["ref", ..] or ["runtimes", _, "lib", ..]);

    /// <summary>The assemblies that a program can run on, for any framework or runtime.</summary>
    public IReadOnlySet<string> RunTimeAssemblyNames =>
        field ??= _archive
            .Entries.Select(PartsOf)
            .Where(parts => parts[0].ToLowerInvariant() is "lib" or "runtimes")
            .Select(parts => Path.GetFileNameWithoutExtension(parts[^1]))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);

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

    public IReadOnlyCollection<string> AssemblyNames(string framework) => _assemblies[framework].Keys;

    /// <summary>
    /// Reads an assembly that the package or a dependency brings. Returns null if none does, or it is native code.
    /// </summary>
    public ApiSurface? Read(string framework, string name, DependencySearch search)
    {
        var cache = PackageAssemblies.CacheFolder(search.PackageFolder);
        var cached = new Lazy<Dictionary<string, string>>(() =>
            PackageCache.AssembliesFor(_manifest, framework, cache)
        );
        AssemblyImage? Cached(string assembly) =>
            cached.Value.TryGetValue(assembly, out var file) ? AssemblyImage.FromFile(file) : null;
        AssemblyImage? Find(string assembly) => Image(framework, assembly) ?? Cached(assembly);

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

    private Dictionary<string, Dictionary<string, ZipArchiveEntry>> AssembliesUnder(string folder)
    {
        var frameworks = new Dictionary<string, Dictionary<string, ZipArchiveEntry>>();
        foreach (var entry in _archive.Entries)
        {
            var parts = PartsOf(entry);
            var isAssembly = HasExtension(parts[^1], ".dll") || HasExtension(parts[^1], ".exe");

            // The empty file "_._" says that a framework is supported and needs no assembly.
            var isAsset = parts.Length is 2 or 3 && (isAssembly || parts[^1] == "_._");
            if (!isAsset || !parts[0].Equals(folder, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var framework = parts.Length == 2 ? Frameworks.Any : Frameworks.Normalize(parts[1]);
            frameworks.TryAdd(framework, new(StringComparer.OrdinalIgnoreCase));
            if (isAssembly && !frameworks[framework].TryAdd(Path.GetFileNameWithoutExtension(parts[^1]), entry))
            {
                throw new InputException($"The package '{_path}' is damaged: it has '{entry.FullName}' twice.");
            }
        }

        return frameworks;
    }

    private AssemblyImage? Image(string framework, string name)
    {
        if (!_assemblies[framework].TryGetValue(name, out var entry))
        {
            return null;
        }

        return new AssemblyImage(
            $"{_path}/{entry.FullName}",
            Guard(_path, () => Unpack(entry, Limits.PackedAssemblyBytes))
        );
    }
}
