using System.Reflection;
using System.Runtime.Loader;

namespace Plastic.Build;

/// <summary>
/// Loads the engine beside the project's packages. The builder's API takes types of Microsoft.Extensions, such as a
/// logger factory, so the engine and the workers must share one version of those, and it must be the project's.
/// </summary>
internal sealed class EngineContext : AssemblyLoadContext
{
    private readonly string[] _projectFiles;

    public EngineContext(string[] projectFiles)
        : base("Plastic engine")
    {
        _projectFiles = projectFiles;

        // The project's newer packages may depend on newer assemblies than the framework has.
        Resolving += (_, name) => FromProject(name);
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var name = assemblyName.Name!;
        if (name.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal))
        {
            return FromProject(assemblyName);
        }

        var own = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        return name.StartsWith("Plastic", StringComparison.Ordinal) && File.Exists(own)
            ? LoadFromAssemblyPath(own)
            : null;
    }

    private Assembly? FromProject(AssemblyName name)
    {
        // A package such as Plastic.AspNetCore belongs with the workers, where its dependencies are.
        if (name.Name!.StartsWith("Plastic", StringComparison.Ordinal) || name.CultureName is { Length: > 0 })
        {
            return null;
        }

        var path = Array.Find(_projectFiles, file => Path.GetFileName(file) == name.Name + ".dll");
        return path is null ? null : LoadFromAssemblyPath(path);
    }
}
