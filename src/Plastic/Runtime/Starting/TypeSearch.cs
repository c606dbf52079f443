using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;

namespace Plastic.Starting;

/// <summary>Finds assemblies and types in the running program, in the places where a build looks for them.</summary>
internal sealed class TypeSearch(AssemblyLoadContext context, Assembly woven)
{
    private const string Trimmed = "What a trimmer has removed is not in the program, which is then the right answer.";

    private readonly List<Assembly> _used = [];
    private readonly Dictionary<string, Assembly?> _loaded = [];

    /// <summary>The assembly that is starting.</summary>
    public Assembly Woven { get; } = woven;

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Trimmed)]
    public static AssemblyName[] ReferencesOf(Assembly assembly)
    {
        try
        {
            return assembly.GetReferencedAssemblies();
        }
        catch (PlatformNotSupportedException)
        {
            return [];
        }
    }

    /// <summary>Notes an assembly that a worker has brought in.</summary>
    public void Use(Assembly assembly)
    {
        if (!_used.Contains(assembly))
        {
            _used.Add(assembly);
        }
    }

    /// <summary>The assembly of that name; null if the program has none.</summary>
    public Assembly? Load(string name)
    {
        if (!_loaded.TryGetValue(name, out var assembly))
        {
            assembly = TryLoad(name);
            _loaded[name] = assembly;
        }

        return assembly;
    }

    /// <summary>
    /// The type of that CLR name, from the hinted assembly or else from any that a worker could mean.
    /// </summary>
    public Type? Find(string name, string? hint)
    {
        if (hint is not null && Lookup(Load(hint), name) is { } hinted)
        {
            return hinted;
        }

        var own = _used.Prepend(Woven).Select(assembly => Lookup(assembly, name));
        var others = Dependencies(name).Select(assembly => Lookup(assembly, name));
        return own.Concat(others.Where(type => type?.IsVisible == true)).FirstOrDefault(type => type is not null);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Trimmed)]
    private static Type? Lookup(Assembly? assembly, string name)
    {
        try
        {
            return assembly?.GetType(name);
        }
        catch (Exception e) when (e is ArgumentException or IOException or TypeLoadException)
        {
            return null;
        }
    }

    /// <summary>
    /// The program's assemblies whose names start as the type's does, with <c>System.Net</c> for example.
    /// </summary>
    private static IEnumerable<string> NamedLike(string typeName)
    {
        var start = string.Join('.', typeName.Split('.').Take(2));
        var files = AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "";
        return files
            .Split(Path.PathSeparator)
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name => name.StartsWith(start, StringComparison.Ordinal))
            .OrderByDescending(name => name.AsSpan().CommonPrefixLength(typeName));
    }

    private IEnumerable<Assembly?> Dependencies(string typeName)
    {
        var referenced = _used.Prepend(Woven).SelectMany(ReferencesOf).Select(reference => reference.Name!);

        // The netstandard facade forwards most types of the framework.
        var names = referenced.Append("netstandard").Concat(NamedLike(typeName));
        return names.Select(Load).Prepend(typeof(object).Assembly);
    }

    private Assembly? TryLoad(string name)
    {
        try
        {
            return context.LoadFromAssemblyName(new AssemblyName { Name = name });
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or ArgumentException)
        {
            return null;
        }
    }
}
