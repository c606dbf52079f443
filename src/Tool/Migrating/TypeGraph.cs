using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.LegacyApi;

namespace Plastic.Tool.Migrating;

/// <summary>
/// Follows references from the workers' assembly, into every assembly that may use the legacy API, and reads their
/// symbols.
/// </summary>
internal sealed class TypeGraph(ModuleDefinition main, string mainPath, IReadOnlyList<string> folders)
{
    private static readonly string LegacyNamespace = typeof(IClassTransformation).Namespace!;
    private static readonly string LegacyAssembly = typeof(IClassTransformation).Assembly.GetName().Name!;

    private readonly Dictionary<ModuleDefinition, bool> _followed = [];

    /// <summary>What could not be read, and so may be missing from the report.</summary>
    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The first assembly that was needed and not found.</summary>
    public string? FirstMissing { get; private set; }

    public static bool IsLegacy(TypeReference type) =>
        type.Namespace == LegacyNamespace && type.Scope.Name == LegacyAssembly;

    public static string NameOf(TypeReference type) => type.FullName.Replace('/', '.');

    /// <summary>The definition, or null if it is not in the user's code.</summary>
    public TypeDefinition? Resolve(TypeReference? type)
    {
        if (type is null || !MayBeUsers(type))
        {
            return null;
        }

        try
        {
            return type.Resolve() is { } definition && Follows(definition.Module) ? definition : null;
        }
        catch (AssemblyResolutionException missing)
        {
            FirstMissing ??= missing.AssemblyReference.Name;
            Warnings.Add(
                $"The assembly {missing.AssemblyReference.Name} was not found, "
                    + "so base classes and helpers in it were not read. Name its folder with --reference."
            );
            return null;
        }
    }

    public MethodDefinition? Resolve(MethodReference method) =>
        Resolve(method.DeclaringType) is null ? null : method.Resolve();

    /// <summary>The type and its base classes. Damaged metadata may make them a circle.</summary>
    public IEnumerable<TypeDefinition> Lineage(TypeReference? type)
    {
        var seen = new HashSet<TypeDefinition>();
        for (var current = Resolve(type); current is not null && seen.Add(current); current = Resolve(current.BaseType))
        {
            yield return current;
        }
    }

    public bool IsOldWorker(TypeDefinition type) =>
        type is { IsClass: true, IsAbstract: false }
        && LegacyInterfaces(type).Any(contract => contract.Name == nameof(IComponentClassTransformWorker));

    public IEnumerable<MethodReference> LegacyMethodsImplementedBy(MethodDefinition method)
    {
        if (method.HasOverrides)
        {
            return method.Overrides.Where(overridden => IsLegacy(overridden.DeclaringType));
        }

        if (method is not { IsPublic: true, IsVirtual: true })
        {
            return [];
        }

        return LegacyInterfaces(method.DeclaringType)
            .Where(contract => Declares(contract, method))
            .Select(contract => new MethodReference(method.Name, method.ReturnType, contract));
    }

    private static bool MayBeUsers(TypeReference type)
    {
        if (type.IsGenericParameter || type.IsArray)
        {
            return false;
        }

        return type.Scope is not AssemblyNameReference assembly || !IsLibrary(assembly.Name);
    }

    private static bool IsLibrary(string assembly) =>
        assembly is "Plastic" or "Plastic.Abstractions" or "Plastic.Bridge" or "mscorlib" or "netstandard" or "System"
        || assembly == LegacyAssembly
        || assembly.StartsWith("System.", StringComparison.Ordinal)
        || assembly.StartsWith("Microsoft.", StringComparison.Ordinal);

    // This asks the tool's own copy of the legacy API, so the user's copy need not be at hand.
    private static bool Declares(TypeReference contract, MethodDefinition method) =>
        typeof(IClassTransformation)
            .Assembly.GetType(contract.FullName)
            ?.GetMethods()
            .Any(found => found.Name == method.Name && found.GetParameters().Length == method.Parameters.Count) == true;

    // The compiler lists a class's inherited interfaces with its own, but not those of its base classes.
    private IEnumerable<TypeReference> LegacyInterfaces(TypeDefinition type) =>
        Lineage(type)
            .SelectMany(ancestor => ancestor.Interfaces)
            .Select(entry => entry.InterfaceType.GetElementType())
            .Where(IsLegacy)
            .DistinctBy(contract => contract.FullName);

    private bool Follows(ModuleDefinition module)
    {
        if (_followed.TryGetValue(module, out var known))
        {
            return known;
        }

        // A base class may inherit the worker interface from a third assembly, and then need not reference the API.
        var usesApi = module.AssemblyReferences.Any(reference => reference.Name == LegacyAssembly);
        var mayInheritApi = module.AssemblyReferences.Any(reference => !IsLibrary(reference.Name));
        _followed[module] = module == main || usesApi || mayInheritApi;
        if (usesApi)
        {
            ReadSymbols(module);
        }

        return _followed[module];
    }

    private void ReadSymbols(ModuleDefinition module)
    {
        var name = module.Assembly.Name.Name;
        var candidates =
            module == main
                ? [Path.ChangeExtension(mainPath, ".pdb")]
                : folders.Select(folder => Path.Combine(folder, Path.GetFileName(name) + ".pdb"));
        try
        {
            var entries = module.GetDebugHeader().Entries;
            if (entries.Any(entry => entry.Directory.Type == ImageDebugType.EmbeddedPortablePdb))
            {
                module.ReadSymbols(new EmbeddedPortablePdbReaderProvider().GetSymbolReader(module, name));
            }
            else if (candidates.FirstOrDefault(File.Exists) is { } file)
            {
                var symbols = new MemoryStream(File.ReadAllBytes(file));
                module.ReadSymbols(new PortablePdbReaderProvider().GetSymbolReader(module, symbols));
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Warnings.Add(
                $"The symbols of {name} are damaged or belong to another build, so methods are named in place of lines."
            );
        }
    }
}
