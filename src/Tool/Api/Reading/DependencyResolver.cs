using System.Runtime.InteropServices;
using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Finds dependencies where the assembly's own program would. It never looks in the tool's folder or the current one,
/// which may hold another assembly of the same name.
/// </summary>
internal sealed class DependencyResolver : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition> _opened = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] _folders;
    private readonly Lazy<ILookup<string, string>> _packaged;
    private readonly Lazy<string[]> _frameworks = new(FrameworkFolders);

    private DependencyResolver(string[] folders, string fileName, string? packageFolder)
    {
        _folders = folders;
        _packaged = new(() => PackageAssemblies.Find(folders, fileName, packageFolder));
    }

    /// <summary>Opens an assembly that resolves its references through a resolver of its own.</summary>
    public static AssemblyDefinition Open(string path, IReadOnlyList<string> extraFolders, string? packageFolder)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        var resolver = new DependencyResolver(
            [.. extraFolders.Prepend(folder).Select(Path.GetFullPath)],
            Path.GetFileNameWithoutExtension(path),
            packageFolder
        );
        var assembly = AssemblyFile.Open(path, resolver);
        return resolver._opened[assembly.Name.Name] = assembly;
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public AssemblyDefinition Resolve(AssemblyNameReference name)
    {
        if (!_opened.TryGetValue(name.Name, out var assembly))
        {
            var path = Candidates(Path.GetFileName(name.Name)).FirstOrDefault(File.Exists)
                ?? throw new AssemblyResolutionException(name);
            _opened[name.Name] = assembly = AssemblyFile.Open(path, this);
        }

        return assembly;
    }

    // Every assembly is read from memory, so there is no handle to close.
    public void Dispose() => _opened.Clear();

    // The running runtime, then the newest version of each shared framework and targeting pack installed with it.
    private static string[] FrameworkFolders()
    {
        var runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        var root = Path.GetFullPath(Path.Combine(runtime, "..", "..", ".."));
        return
        [
            runtime,
            .. Subfolders(Path.Combine(root, "shared")).SelectMany(Newest),
            .. Subfolders(Path.Combine(root, "packs"))
                .SelectMany(Newest)
                .SelectMany(pack => Subfolders(Path.Combine(pack, "ref"))),
        ];
    }

    private static IEnumerable<string> Newest(string product) =>
        Subfolders(product)
            .OrderByDescending(folder =>
                Version.TryParse(Path.GetFileName(folder).Split('-')[0], out var version) ? version : null
            )
            .Take(1);

    private static IEnumerable<string> Subfolders(string folder) =>
        Directory.Exists(folder) ? Directory.GetDirectories(folder).Order(StringComparer.Ordinal) : [];

    private IEnumerable<string> Candidates(string name)
    {
        IEnumerable<string> In(string[] folders) => folders.Select(folder => Path.Combine(folder, name + ".dll"));

        return In(_folders)
            .Concat(_packaged.Value[name])
            .Concat(In(_frameworks.Value))
            .Concat(_folders.Select(folder => Path.Combine(folder, name + ".exe")));
    }
}
