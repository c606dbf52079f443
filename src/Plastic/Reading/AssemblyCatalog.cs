using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading;

/// <summary>
/// One reading of the input assemblies, with their dependencies. Describing and weaving each have their own reading,
/// because Cecil copies a part that nobody has looked at byte for byte, and encodes every other part again. A child
/// catalog reads the inputs afresh, and shares its parent's dependencies.
/// </summary>
internal sealed class AssemblyCatalog : IAssemblyResolver
{
    private readonly Dictionary<string, ModuleDefinition?> _modules = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<ModuleDefinition, Dictionary<string, ExportedType>> _forwarders = [];
    private readonly Dictionary<ModuleDefinition, CalleeNames> _callees = [];
    private readonly AssemblyCatalog? _parent;

    public AssemblyCatalog(
        IReadOnlyList<AssemblyFile> files,
        AssemblyLocator locator,
        AssemblyCatalog? parent = null,
        bool withSymbols = true
    )
    {
        Files = files;
        Locator = locator;
        _parent = parent;
        foreach (var file in files)
        {
            var module = ReadInput(file, withSymbols);
            _modules[file.Name] = module;
            Inputs.Add(module);
        }
    }

    public IReadOnlyList<AssemblyFile> Files { get; }

    public AssemblyLocator Locator { get; }

    public List<ModuleDefinition> Inputs { get; } = [];

    /// <summary>Lets go of all that was read from the inputs so far. The dependencies stay.</summary>
    public void ReopenInputs()
    {
        for (var i = 0; i < Files.Count; i++)
        {
            _forwarders.Remove(Inputs[i]);
            Inputs[i].Dispose();
            Inputs[i] = ReadInput(Files[i], true);
            _modules[Files[i].Name] = Inputs[i];
        }
    }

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

        module = ReadDependency(name);
        if (module is not null)
        {
            _modules[name] = module;
        }

        return module;
    }

    /// <summary>The bytes that a module was read from.</summary>
    public byte[] ImageOf(ModuleDefinition module)
    {
        var name = module.Assembly.Name.Name;
        return Files.FirstOrDefault(file => file.Name == name)?.Image
            ?? Locator.Images.GetValueOrDefault(name)
            ?? File.ReadAllBytes(Locator.Find(name)!);
    }

    /// <summary>The names of the methods that a method with a body calls.</summary>
    public List<string> CalleesOf(MethodDefinition method)
    {
        if (!_callees.TryGetValue(method.Module, out var callees))
        {
            callees = new CalleeNames(ImageOf(method.Module));
            _callees[method.Module] = callees;
        }

        return callees.In(method);
    }

    /// <summary>A type by its CLR name: from the hinted assembly, else from any that a worker could mean.</summary>
    public TypeDefinition? FindType(string name, string? assembly)
    {
        var plus = name.LastIndexOf('+');
        if (plus > 0)
        {
            var outer = FindType(name[..plus], assembly);
            return outer?.NestedTypes.FirstOrDefault(nested => name.AsSpan(plus + 1).SequenceEqual(nested.Name));
        }

        var workersReferences = Locator.Used.Values.SelectMany(used => used.GetReferencedAssemblies());
        return FindIn([assembly], name, _ => true)
            ?? FindIn(InputReferences(), name, type => type.IsPublic)
            ?? FindIn(Files.Select(file => file.Name), name, _ => true)
            ?? FindIn(Locator.Used.Keys, name, type =>
                type.IsPublic || !AssemblyNames.IsFramework(Describer.AssemblyOf(type))
            )
            ?? FindIn([Locator.ExporterOf(name)], name, _ => true)
            ?? FindIn(workersReferences.Select(reference => reference.Name), name, type => type.IsPublic);
    }

    /// <summary>The top-level type that an assembly defines or forwards.</summary>
    public TypeDefinition? Exported(ModuleDefinition? module, string name)
    {
        if (module is null)
        {
            return null;
        }

        if (_parent is not null && !Inputs.Contains(module))
        {
            return _parent.Exported(module, name);
        }

        if (module.GetType(name) is { } defined)
        {
            return defined;
        }

        return ForwardersOf(module).TryGetValue(name, out var forwarder)
            ? Exported(Module(forwarder.Scope.Name), name)
            : null;
    }

    /// <summary>
    /// The files of the inputs' and the workers' dependencies, direct or not, apart from the framework.
    /// </summary>
    public SortedDictionary<string, string> Dependencies()
    {
        var found = new SortedDictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var visible = Locator.Visible.ToHashSet();
        var waiting = new Queue<string>(InputReferences().Concat(Locator.Used.Keys));
        while (waiting.TryDequeue(out var name))
        {
            var isKnown = found.ContainsKey(name) || Files.Any(file => file.Name == name);
            if (
                isKnown
                || Locator.Find(name) is not { } path
                || (AssemblyNames.IsFramework(name) && visible.Contains(path))
            )
            {
                continue;
            }

            found[name] = path;
            foreach (var reference in Module(name)!.AssemblyReferences.Where(reference => !IsEngine(reference.Name)))
            {
                waiting.Enqueue(reference.Name);
            }
        }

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

        foreach (var callees in _callees.Values)
        {
            callees.Dispose();
        }
    }

    /// <summary>The libraries that Plastic is built on, which no body needs.</summary>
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

    private ModuleDefinition ReadInput(AssemblyFile file, bool withSymbols)
    {
        var parameters = new ReaderParameters { AssemblyResolver = this };
        if (withSymbols && file.Symbols is not null)
        {
            parameters.SymbolStream = new MemoryStream(file.Symbols, writable: false);
            parameters.SymbolReaderProvider = new PortablePdbReaderProvider();
        }
        else if (withSymbols && file.HasEmbeddedSymbols)
        {
            parameters.SymbolReaderProvider = new EmbeddedPortablePdbReaderProvider();
        }

        return ModuleDefinition.ReadModule(new MemoryStream(file.Image, writable: false), parameters);
    }

    private ModuleDefinition? ReadDependency(string name)
    {
        // The framework's files are large and never change. Any other file is copied, so that it is not locked.
        var parameters = new ReaderParameters { AssemblyResolver = this, InMemory = !AssemblyNames.IsFramework(name) };
        if (Locator.Images.TryGetValue(name, out var image))
        {
            return ModuleDefinition.ReadModule(new MemoryStream(image, writable: false), parameters);
        }

        return Locator.Find(name) is { } path ? Open(path, parameters) : null;
    }

    private List<string> InputReferences() =>
        [.. Inputs.SelectMany(input => input.AssemblyReferences).Select(reference => reference.Name)];

    private TypeDefinition? FindIn(
        IEnumerable<string?> assemblies,
        string name,
        Func<TypeDefinition, bool> isVisible
    ) =>
        assemblies
            .OfType<string>()
            .Select(assembly => Exported(Module(assembly), name))
            .FirstOrDefault(type => type is not null && isVisible(type));

    private Dictionary<string, ExportedType> ForwardersOf(ModuleDefinition module)
    {
        if (!_forwarders.TryGetValue(module, out var forwarders))
        {
            var topLevel = module.ExportedTypes.Where(type => type.DeclaringType is null);
            forwarders = topLevel.DistinctBy(type => type.FullName).ToDictionary(type => type.FullName);
            _forwarders[module] = forwarders;
        }

        return forwarders;
    }
}
