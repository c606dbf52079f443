using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Plastic.Loading;
using Plastic.Reading;

namespace Plastic.Building;

/// <summary>Runs a project's modules and workers inside the weaver, against the project's own dependencies.</summary>
/// <param name="target">The project's assembly.</param>
/// <param name="files">Its assemblies, satellites and native libraries. The first of a name wins.</param>
/// <param name="nearby">Where to look for what is not among the files.</param>
internal class BuildContext(AssemblyFile target, IReadOnlyList<string> files, NearbyFiles nearby)
    : AssemblyLoadContext("Plastic build")
{
    private static readonly AssemblyLoadContext Engine = GetLoadContext(typeof(BuildContext).Assembly)!;

    /// <summary>
    /// The folder of each other shared framework, such as ASP.NET Core, that matches the running one.
    /// </summary>
    public static IEnumerable<string> OtherFrameworks()
    {
        var running = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent;
        if (running?.Name != "Microsoft.NETCore.App")
        {
            return [];
        }

        var others = running.Parent!.GetDirectories().Where(framework => framework.Name != running.Name);
        return others.Select(NewestVersion).OfType<string>();
    }

    public Assembly LoadFile(AssemblyFile file) =>
        file.Name == target.Name
            ? LoadFromAssemblyName(new AssemblyName { Name = file.Name })
            : LoadFromAssemblyPath(file.Path);

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == target.Name)
        {
            return WovenContext.Load(this, target with { Image = ProcessorMark.ForThisProcess(target.Image) });
        }

        if (IsSharedWithEngine(assemblyName.Name!) && FromEngine(assemblyName.Name!) is { } shared)
        {
            return shared;
        }

        var relativePath = Path.Combine(assemblyName.CultureName ?? "", assemblyName.Name + ".dll");
        var path = AmongFiles(relativePath) ?? nearby.FindAssembly(assemblyName);
        return path is null ? null : LoadFromAssemblyPath(Path.GetFullPath(path));
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        var listed = NearbyFiles.NativeFileNames(unmanagedDllName).Select(AmongFiles).OfType<string>().FirstOrDefault();
        var path = listed ?? nearby.FindNativeLibrary(unmanagedDllName);
        return path is null ? 0 : LoadUnmanagedDllFromPath(Path.GetFullPath(path));
    }

    /// <summary>
    /// Workers and the engine hand each other objects of these assemblies, so both must use one copy.
    /// </summary>
    private static bool IsSharedWithEngine(string name) =>
        name
            is "Plastic"
                or "Microsoft.Extensions.Logging.Abstractions"
                or "Microsoft.Extensions.DependencyInjection.Abstractions"
        || name.StartsWith("Plastic.", StringComparison.Ordinal);

    private static Assembly? FromEngine(string name)
    {
        try
        {
            return Engine.LoadFromAssemblyName(new AssemblyName { Name = name });
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static string? NewestVersion(DirectoryInfo framework) =>
        framework
            .GetDirectories($"{Environment.Version.Major}.*")
            .MaxBy(folder => Version.TryParse(folder.Name.Split('-')[0], out var version) ? version : null)
            ?.FullName;

    private string? AmongFiles(string relativePath)
    {
        var ending = Path.DirectorySeparatorChar + relativePath;
        return files.FirstOrDefault(path =>
            Path.GetFullPath(path).EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );
    }
}
