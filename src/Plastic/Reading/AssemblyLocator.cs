using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;

namespace Plastic.Reading;

/// <summary>Finds the files of the assemblies that a target depends on.</summary>
internal sealed class AssemblyLocator
{
    private readonly Dictionary<string, string> _files = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _directories = [];
    private Dictionary<string, string>? _index;

    /// <summary>With the references that a compiler saw, those come first; without, the host's assemblies do.</summary>
    public AssemblyLocator(IReadOnlyList<string>? references)
    {
        Visible = references ?? FrameworkFiles();
        foreach (var path in references ?? HostFiles())
        {
            _files.TryAdd(Path.GetFileNameWithoutExtension(path), path);
        }
    }

    /// <summary>The files whose public types any target may name.</summary>
    public IReadOnlyList<string> Visible { get; }

    /// <summary>The assemblies of the workers, and of the types that they passed.</summary>
    public Dictionary<string, Assembly> Used { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Assemblies that have no file, because they were woven in this process.</summary>
    public Dictionary<string, byte[]> Images { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static bool IsFramework(string name) =>
        name is "System" or "mscorlib" or "netstandard" or "Microsoft.CSharp"
        || name.StartsWith("System.", StringComparison.Ordinal)
        || name.StartsWith("Microsoft.Win32.", StringComparison.Ordinal);

    public static string[] FrameworkFiles() => Array.FindAll(HostFiles(), IsFrameworkFile);

    public void Use(Assembly assembly)
    {
        if (!IsFrameworkFile(assembly.Location))
        {
            Used.TryAdd(assembly.GetName().Name!, assembly);
        }
    }

    public void AddDirectory(string directory) => _directories.Add(directory);

    public string? Find(string name) =>
        _files.GetValueOrDefault(name)
        ?? (Used.GetValueOrDefault(name) is { IsDynamic: false, Location.Length: > 0 } used ? used.Location : null)
        ?? Beside(name + ".dll")
        ?? Used.Values.Where(near => !near.IsDynamic && near.Location.Length > 0)
            .Select(near => Path.Combine(Path.GetDirectoryName(near.Location)!, name + ".dll"))
            .FirstOrDefault(File.Exists);

    public string? Beside(string relativePath) =>
        _directories.Select(directory => Path.Combine(directory, relativePath)).FirstOrDefault(File.Exists);

    /// <summary>The visible assembly that defines or forwards a public top-level type, leaving out the framework's private ones.</summary>
    public string? ExporterOf(string typeName)
    {
        if (_index is null)
        {
            // Where several export a type, the first wins: System.Runtime, then the specific ones, then the old facades.
            _index = [];
            var files = Visible
                .Select(path => (Path: path, Name: Path.GetFileNameWithoutExtension(path)))
                .Where(file => !file.Name.StartsWith("System.Private.", StringComparison.Ordinal))
                .OrderBy(file =>
                    file.Name == "System.Runtime" ? 0
                    : file.Name is "System" or "System.Core" or "System.Xml" or "mscorlib" or "netstandard" ? 2
                    : 1
                )
                .ThenBy(file => file.Name, StringComparer.Ordinal);
            foreach (var (path, name) in files)
            {
                Index(path, name, _index);
            }
        }

        return _index.GetValueOrDefault(typeName);
    }

    private static string[] HostFiles() =>
        (AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    private static bool IsFrameworkFile(string path) =>
        path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal)
        && IsFramework(Path.GetFileNameWithoutExtension(path));

    private static void Index(string path, string assembly, Dictionary<string, string> index)
    {
        using var file = new PEReader(File.OpenRead(path));
        if (!file.HasMetadata)
        {
            return;
        }

        var metadata = file.GetMetadataReader();
        void Add(StringHandle space, StringHandle name) =>
            index.TryAdd(
                space.IsNil ? metadata.GetString(name) : $"{metadata.GetString(space)}.{metadata.GetString(name)}",
                assembly
            );
        foreach (var handle in metadata.TypeDefinitions)
        {
            if (
                metadata.GetTypeDefinition(handle) is var type
                && (type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public
            )
            {
                Add(type.Namespace, type.Name);
            }
        }

        foreach (var handle in metadata.ExportedTypes)
        {
            if (metadata.GetExportedType(handle) is { IsForwarder: true } type)
            {
                Add(type.Namespace, type.Name);
            }
        }
    }
}
