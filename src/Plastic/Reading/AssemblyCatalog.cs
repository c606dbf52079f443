using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading;

/// <summary>
/// One reading of the input assemblies, with their dependencies. Describing and weaving each have their own, because
/// Cecil re-encodes whatever has been looked at; a child shares its parent's dependencies.
/// </summary>
internal sealed class AssemblyCatalog : IAssemblyResolver
{
    private readonly Dictionary<string, ModuleDefinition?> _modules = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<ModuleDefinition, Dictionary<string, ExportedType>> _forwarders = [];
    private readonly AssemblyCatalog? _parent;

    public AssemblyCatalog(
        IReadOnlyList<AssemblyFile> files,
        AssemblyLocator locator,
        AssemblyCatalog? parent = null,
        bool withSymbols = true
    )
    {
        (Files, Locator, _parent) = (files, locator, parent);
        Inputs =
        [
            .. files.Select(file =>
                _modules[file.Name] = ModuleDefinition.ReadModule(
                    new MemoryStream(file.Image, writable: false),
                    new ReaderParameters
                    {
                        AssemblyResolver = this,
                        SymbolStream =
                            withSymbols && file.Symbols is not null
                                ? new MemoryStream(file.Symbols, writable: false)
                                : null,
                        SymbolReaderProvider =
                            !withSymbols ? null
                            : file.Symbols is not null ? new PortablePdbReaderProvider()
                            : file.HasEmbeddedSymbols ? new EmbeddedPortablePdbReaderProvider()
                            : null,
                    }
                )
            ),
        ];
    }

    public IReadOnlyList<AssemblyFile> Files { get; }

    public AssemblyLocator Locator { get; }

    public List<ModuleDefinition> Inputs { get; }

    public ModuleDefinition? Module(string name)
    {
        if (_modules.TryGetValue(name, out var module))
        {
            return module;
        }

        if (_parent is not null)
        {
            return _parent.Module(name);
        }

        // The framework's files are large and never change; any other is copied, so that it is not locked.
        var parameters = new ReaderParameters
        {
            AssemblyResolver = this,
            InMemory = !AssemblyLocator.IsFramework(name),
        };
        return Locator.Images.TryGetValue(name, out var image)
                ? _modules[name] = ModuleDefinition.ReadModule(new MemoryStream(image, writable: false), parameters)
            : Locator.Find(name) is { } path ? _modules[name] = Open(path, parameters)
            : null;
    }

    /// <summary>A type by its CLR name: from the hinted assembly, else from any that a worker could mean.</summary>
    public TypeDefinition? FindType(string name, string? assembly)
    {
        var plus = name.LastIndexOf('+');
        if (plus > 0)
        {
            return FindType(name[..plus], assembly)
                ?.NestedTypes.FirstOrDefault(nested => name.AsSpan(plus + 1).SequenceEqual(nested.Name));
        }

        TypeDefinition? First(IEnumerable<string?> assemblies, Func<TypeDefinition, bool> visible) =>
            assemblies
                .Select(candidate => candidate is null ? null : Exported(Module(candidate), name))
                .FirstOrDefault(type => type is not null && visible(type));
        return First([assembly], _ => true)
            ?? First(
                Inputs.SelectMany(input => input.AssemblyReferences).Select(reference => reference.Name).ToList(),
                type => type.IsPublic
            )
            ?? First(Files.Select(file => file.Name), _ => true)
            ?? First(Locator.Used.Keys, type =>
                type.IsPublic || !AssemblyLocator.IsFramework(type.Module.Assembly.Name.Name)
            )
            ?? First([Locator.ExporterOf(name)], _ => true)
            ?? First(
                Locator
                    .Used.Values.SelectMany(used => used.GetReferencedAssemblies())
                    .Select(reference => reference.Name),
                type => type.IsPublic
            );
    }

    /// <summary>The top-level type that an assembly defines or forwards.</summary>
    public TypeDefinition? Exported(ModuleDefinition? module, string name)
    {
        if (_parent is not null && module is not null && !Inputs.Contains(module))
        {
            return _parent.Exported(module, name);
        }

        if (module is null || module.GetType(name) is not null || !module.HasExportedTypes)
        {
            return module?.GetType(name);
        }

        if (!_forwarders.TryGetValue(module, out var forwarders))
        {
            forwarders = _forwarders[module] = module
                .ExportedTypes.Where(type => type.DeclaringType is null)
                .DistinctBy(type => type.FullName)
                .ToDictionary(type => type.FullName);
        }

        return forwarders.TryGetValue(name, out var forwarder) ? Exported(Module(forwarder.Scope.Name), name) : null;
    }

    /// <summary>The files of the inputs' and the workers' dependencies, direct or not, apart from the framework.</summary>
    public SortedDictionary<string, string> Dependencies()
    {
        var found = new SortedDictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var visible = Locator.Visible.ToHashSet();
        void Visit(string name)
        {
            if (
                !found.ContainsKey(name)
                && !Files.Any(file => file.Name == name)
                && Locator.Find(name) is { } path
                && !(AssemblyLocator.IsFramework(name) && visible.Contains(path))
            )
            {
                found[name] = path;

                // What Plastic is built on is nothing that a body needs.
                foreach (
                    var reference in Module(name)!.AssemblyReferences.Where(reference => !IsEngine(reference.Name))
                )
                {
                    Visit(reference.Name);
                }
            }
        }

        Inputs
            .SelectMany(input => input.AssemblyReferences)
            .Select(reference => reference.Name)
            .Concat(Locator.Used.Keys)
            .ToList()
            .ForEach(Visit);
        return found;
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name) =>
        Module(name.Name)?.Assembly
        ?? throw new ProblemSite().Invalid(
            Codes.MissingDependency,
            $"The assembly '{name.Name}' is needed, and was not found.",
            "Put it beside the target."
        );

    public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (var module in _modules.Values)
        {
            module?.Dispose();
        }
    }

    private static bool IsEngine(string name) =>
        name.StartsWith("Mono.Cecil", StringComparison.Ordinal)
        || name.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal);

    private static ModuleDefinition Open(string path, ReaderParameters parameters)
    {
        try
        {
            return ModuleDefinition.ReadModule(path, parameters);
        }
        catch (Exception e) when (e is BadImageFormatException or IOException or UnauthorizedAccessException)
        {
            throw new ProblemSite().Invalid(
                Codes.MissingDependency,
                $"The dependency '{path}' cannot be read as a .NET assembly.",
                "Replace it with a whole copy."
            );
        }
    }
}
