using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>
/// The load context of transformed assemblies. They need their own, because the default context would hand back the
/// host's original. It keeps no <see cref="Assembly"/> that it has loaded, since that would stop it from unloading.
/// </summary>
internal sealed class WovenContext(AssemblyLocator locator, bool isCollectible)
    : AssemblyLoadContext("Plastic", isCollectible)
{
    /// <summary>The assemblies that load from memory.</summary>
    public ConcurrentDictionary<string, AssemblyFile> Files { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static Assembly Load(AssemblyLoadContext context, AssemblyFile file)
    {
        var symbols = file.Symbols is null ? null : new MemoryStream(file.Symbols, writable: false);

        // The runtime reads a visible buffer in place, where it would otherwise copy it first.
        var image = new MemoryStream(file.Image, 0, file.Image.Length, writable: false, publiclyVisible: true);
        return context.LoadFromStream(image, symbols);
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var name = assemblyName.Name!;
        if (!string.IsNullOrEmpty(assemblyName.CultureName))
        {
            var satellite = locator.Nearby.FindAssembly(assemblyName);
            return satellite is null ? null : Load(this, AssemblyFile.Read(satellite, []));
        }

        if (Files.TryGetValue(name, out var file))
        {
            return Load(this, file);
        }

        return locator.Used.GetValueOrDefault(name) ?? FromHost(assemblyName) ?? FromNearby(assemblyName);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        var path = locator.Nearby.FindNativeLibrary(unmanagedDllName);
        return path is null ? 0 : LoadUnmanagedDllFromPath(path);
    }

    private Assembly? FromHost(AssemblyName name)
    {
        // The workers' own contexts come before the default one.
        var contexts = locator.Used.Values.Select(GetLoadContext).Except([this, Default]).Append(Default);
        foreach (var host in contexts.ToList())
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

    private Assembly? FromNearby(AssemblyName name)
    {
        if (locator.Nearby.FindAssembly(name) is not { } path)
        {
            return null;
        }

        var file = AssemblyFile.Read(path, []);
        Files[name.Name!] = file;
        return Load(this, file);
    }
}
