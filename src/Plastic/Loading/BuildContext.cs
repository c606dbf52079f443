using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>Runs a project's modules and workers inside the weaver, against the project's own dependencies.</summary>
internal sealed class BuildContext(AssemblyFile target, IReadOnlyList<string> files, AssemblyLocator locator) : AssemblyLoadContext("Plastic build")
{
    // The types in Plastic's own signatures must be the weaver's.
    private static readonly string[] Shared = ["Plastic", "Plastic.Abstractions", "Microsoft.Extensions.Logging.Abstractions", "Microsoft.Extensions.DependencyInjection.Abstractions"];

    /// <summary>The newest version of each other shared framework, such as ASP.NET Core, that matches the running one.</summary>
    public static IEnumerable<string> OtherFrameworks()
    {
        var running = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory());
        return running.Parent?.Name != "Microsoft.NETCore.App" ? [] : running.Parent.Parent!.GetDirectories().Where(framework => framework.Name != running.Parent.Name)
            .Select(framework => framework.GetDirectories($"{Environment.Version.Major}.*").MaxBy(version => Version.TryParse(version.Name.Split('-')[0], out var number) ? number : null)?.FullName)
            .OfType<string>();
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == target.Name)
        {
            return WovenContext.Load(this, target);
        }

        var file = assemblyName.Name + ".dll";
        return Shared.Contains(assemblyName.Name) || assemblyName.CultureName is { Length: > 0 } ? null
            : (files.FirstOrDefault(path => Path.GetFileName(path).Equals(file, StringComparison.OrdinalIgnoreCase)) ?? locator.Beside(file)) is { } found ? LoadFromAssemblyPath(Path.GetFullPath(found))
            : null;
    }
}
