using System.Reflection;
using System.Runtime.InteropServices;

namespace Plastic.Reading;

/// <summary>Finds the files of the assemblies that a target depends on.</summary>
internal sealed class AssemblyLocator
{
    private readonly Dictionary<string, string> _files = new(StringComparer.OrdinalIgnoreCase);
    private Dictionary<string, string>? _exporters;

    /// <param name="references">The files that the compiler saw; null to use the host's assemblies.</param>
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

    public NearbyFiles Nearby { get; } = new();

    /// <summary>The assemblies of the workers, and of the types that they passed.</summary>
    public Dictionary<string, Assembly> Used { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Assemblies that have no file, because they were woven in this process.</summary>
    public Dictionary<string, byte[]> Images { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static string[] FrameworkFiles() => Array.FindAll(HostFiles(), IsFrameworkFile);

    public void Use(Assembly assembly)
    {
        if (!IsFrameworkFile(assembly.Location))
        {
            Used.TryAdd(assembly.GetName().Name!, assembly);
        }
    }

    public string? Find(string name) =>
        _files.GetValueOrDefault(name)
        ?? FileOf(Used.GetValueOrDefault(name))
        ?? Nearby.FindAssembly(new AssemblyName { Name = name })
        ?? BesideUsed(name);

    /// <summary>The visible assembly that defines or forwards a public top-level type.</summary>
    public string? ExporterOf(string typeName)
    {
        _exporters ??= ExportIndex.Of(Visible);
        return _exporters.GetValueOrDefault(typeName);
    }

    private static string? FileOf(Assembly? assembly) =>
        assembly is { IsDynamic: false, Location.Length: > 0 } ? assembly.Location : null;

    private static string[] HostFiles()
    {
        var paths = AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "";
        return paths.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool IsFrameworkFile(string path) =>
        path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal)
        && Model.AssemblyNames.IsFramework(Path.GetFileNameWithoutExtension(path));

    private string? BesideUsed(string name) =>
        Used
            .Values.Select(FileOf)
            .OfType<string>()
            .Select(file => Path.Combine(Path.GetDirectoryName(file)!, name + ".dll"))
            .FirstOrDefault(File.Exists);
}
