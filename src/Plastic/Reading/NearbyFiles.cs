using System.Reflection;
using System.Runtime.Loader;

namespace Plastic.Reading;

/// <summary>
/// The dependencies that lie with the inputs. An input's <c>deps.json</c> is asked first, since it knows which
/// per-platform and native files suit this machine. Plain folders come after it.
/// </summary>
internal sealed class NearbyFiles
{
    private readonly List<Lazy<AssemblyDependencyResolver?>> _resolvers = [];
    private readonly List<string> _directories = [];

    /// <summary>The file names that a <c>DllImport</c> of this name may mean on this machine.</summary>
    public static string[] NativeFileNames(string name)
    {
        if (OperatingSystem.IsWindows())
        {
            return [name, name + ".dll"];
        }

        var extension = OperatingSystem.IsMacOS() ? ".dylib" : ".so";
        return [name + extension, "lib" + name + extension, name, "lib" + name];
    }

    public void AddNeighboursOf(string assemblyPath)
    {
        if (File.Exists(Path.ChangeExtension(assemblyPath, ".deps.json")))
        {
            _resolvers.Add(new(() => OpenResolver(assemblyPath)));
        }

        AddDirectory(Path.GetDirectoryName(assemblyPath)!);
    }

    public void AddDirectory(string directory) => _directories.Add(directory);

    /// <summary>An assembly, or a satellite if the name has a culture.</summary>
    public string? FindAssembly(AssemblyName name) =>
        Resolve(resolver => resolver.ResolveAssemblyToPath(name))
        ?? InDirectories(Path.Combine(name.CultureName ?? "", name.Name + ".dll"));

    public string? FindNativeLibrary(string name) =>
        Resolve(resolver => resolver.ResolveUnmanagedDllToPath(name))
        ?? NativeFileNames(name).Select(InDirectories).FirstOrDefault(path => path is not null);

    private static AssemblyDependencyResolver? OpenResolver(string assemblyPath)
    {
        try
        {
            return new AssemblyDependencyResolver(assemblyPath);
        }
        catch (Exception e) when (e is InvalidOperationException or PlatformNotSupportedException)
        {
            // The file is damaged, or this host cannot read one. The folder is still searched.
            return null;
        }
    }

    private string? Resolve(Func<AssemblyDependencyResolver, string?> ask) =>
        _resolvers
            .Select(resolver => resolver.Value)
            .OfType<AssemblyDependencyResolver>()
            .Select(ask)
            .FirstOrDefault(path => path is not null);

    private string? InDirectories(string relativePath) =>
        _directories
            .Select(directory => Path.GetFullPath(Path.Combine(directory, relativePath)))
            .FirstOrDefault(File.Exists);
}
