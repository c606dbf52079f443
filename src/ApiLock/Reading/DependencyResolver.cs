using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Finds dependencies where the assembly's own program would. It never looks in the tool's folder or the current one,
/// which may hold another assembly of the same name.
/// </summary>
internal sealed class DependencyResolver : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition?> _opened = new(StringComparer.OrdinalIgnoreCase);
    private readonly DependencySearch _search;
    private readonly string[] _folders;
    private readonly TypeResolver _types;
    private readonly Lazy<ILookup<string, string>> _packaged;

    /// <param name="search">Where to look.</param>
    /// <param name="fileName">The assembly's file name without its extension, which its deps.json shares.</param>
    public DependencyResolver(DependencySearch search, string fileName)
    {
        _search = search;
        _folders = [.. search.Folders.Select(Path.GetFullPath)];
        _packaged = new(() => PackageAssemblies.Find(_folders, fileName, search.PackageFolder));
        _types = new TypeResolver(this);
        Missing = new MissingTypes(this);
    }

    public MissingTypes Missing { get; }

    /// <summary>Opens a file that resolves its references through a resolver of its own.</summary>
    public static AssemblyDefinition Open(string path, IReadOnlyList<string> extraFolders, string? packageFolder)
    {
        var image = AssemblyImage.FromFile(path);
        var search = new DependencySearch { Folders = extraFolders, PackageFolder = packageFolder }.Beside(path);
        return new DependencyResolver(search, Path.GetFileNameWithoutExtension(path)).Open(image);
    }

    /// <summary>Opens an assembly that resolves its references through this resolver.</summary>
    public AssemblyDefinition Open(AssemblyImage image)
    {
        var parameters = new ReaderParameters
        {
            AssemblyResolver = this,
            MetadataResolver = _search.AllowsMissing ? Missing : _types,
        };
        var assembly = AssemblyFile.Open(image, parameters);
        _opened.TryAdd(assembly.Name.Name, assembly);
        return assembly;
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public AssemblyDefinition Resolve(AssemblyNameReference name) =>
        Find(name.Name) ?? throw new AssemblyResolutionException(name);

    public AssemblyDefinition? Find(string name)
    {
        if (!_opened.TryGetValue(name, out var assembly))
        {
            var image = _search.Known(name) ?? FindFile(Path.GetFileName(name));
            assembly = image is null ? null : Open(image);
            _opened[name] = assembly;
        }

        return assembly;
    }

    // Every assembly is read from memory, so there is no handle to close.
    public void Dispose() => _opened.Clear();

    private AssemblyImage? FindFile(string name)
    {
        IEnumerable<string> In(string[] folders, string extension) =>
            folders.Select(folder => Path.Combine(folder, name + extension));

        var path = In(_folders, ".dll")
            .Concat(_packaged.Value[name])
            .Concat(In(SharedFrameworks.Folders, ".dll"))
            .Concat(In(_folders, ".exe"))
            .FirstOrDefault(File.Exists);
        return path is null ? null : AssemblyImage.FromFile(path);
    }
}
