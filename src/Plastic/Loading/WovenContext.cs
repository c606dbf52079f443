using System.Reflection;
using System.Runtime.Loader;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>
/// The load context of transformed assemblies. In the default context the runtime would hand back the host's
/// original. It holds no reference to an assembly of its own, which would keep it from unloading.
/// </summary>
internal sealed class WovenContext(AssemblyLocator locator, bool isCollectible)
    : AssemblyLoadContext("Plastic", isCollectible)
{
    /// <summary>The assemblies that load from memory.</summary>
    public System.Collections.Concurrent.ConcurrentDictionary<string, AssemblyFile> Files { get; } =
        new(StringComparer.OrdinalIgnoreCase);

    public static Assembly Load(AssemblyLoadContext context, AssemblyFile file) =>
        context.LoadFromStream(
            new MemoryStream(file.Image, writable: false),
            file.Symbols is null ? null : new MemoryStream(file.Symbols, writable: false)
        );

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var name = assemblyName.Name!;
        if (assemblyName.CultureName is { Length: > 0 } culture)
        {
            return locator.Beside(Path.Combine(culture, name + ".dll")) is { } satellite
                ? Load(this, AssemblyFile.Read(satellite, []))
                : null;
        }

        if (Files.TryGetValue(name, out var file))
        {
            return Load(this, file);
        }

        return locator.Used.GetValueOrDefault(name)
            ?? FromHost(assemblyName)
            ?? (
                locator.Beside(name + ".dll") is { } path ? Load(this, Files[name] = AssemblyFile.Read(path, [])) : null
            );
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        Array
            .ConvertAll(["{0}", "{0}.dll", "lib{0}.so", "{0}.so", "lib{0}.dylib"], pattern =>
                locator.Beside(pattern.Replace("{0}", unmanagedDllName, StringComparison.Ordinal))
            )
            .OfType<string>()
            .Select(LoadUnmanagedDllFromPath)
            .FirstOrDefault();

    private Assembly? FromHost(AssemblyName name)
    {
        foreach (
            var host in locator
                .Used.Values.Select(GetLoadContext)
                .Append(Default)
                .Distinct()
                .Where(context => context != this)
                .OrderBy(context => context == Default)
                .ToList()
        )
        {
            try
            {
                return host!.LoadFromAssemblyName(name);
            }
            catch (Exception e) when (e is FileNotFoundException or FileLoadException)
            {
                // This host has no such assembly, or an older one.
            }
        }

        return null;
    }
}
