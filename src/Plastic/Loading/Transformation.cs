using System.Reflection;
using Plastic.Checking;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving;

namespace Plastic.Loading;

/// <summary>One run of read, plan, weave and load, in the running process.</summary>
internal sealed class Transformation : ILoadedTransformation, IDisposable
{
    private readonly IReadOnlyList<AssemblyFile> _inputs;
    private readonly CecilTypeSource _source;
    private readonly LoadTimeTypes _types;

    /// <summary>The selected classes, by their C# names and by their CLR names.</summary>
    private readonly Dictionary<string, TypeFacts> _classes = [];

    public Transformation(BuilderSettings settings, IReadOnlyList<AssemblyFile> inputs, AssemblyLocator locator)
    {
        _inputs = inputs;
        _source = new CecilTypeSource(inputs, locator);
        _types = new LoadTimeTypes(inputs, locator, settings.Options.HasFlag(TransformationOptions.Unloadable));
        Planner = new Planner(settings, new TypeResolver(_source), _types);
    }

    public Planner Planner { get; }

    public IReadOnlyList<Assembly> Assemblies { get; private set; } = [];

    public static Transformation OfAssemblies(BuilderSettings settings)
    {
        var warnings = new List<TransformationProblem>();
        var inputs = ReadFiles(settings.AssemblyPaths, warnings);
        var locator = new AssemblyLocator(null);
        foreach (var input in inputs)
        {
            locator.Nearby.AddNeighboursOf(input.Path);
        }

        using var transformation = new Transformation(settings, inputs, locator);
        transformation.Planner.Warnings.AddRange(warnings);
        Pipeline.Reading(inputs, transformation.RunWorkers);
        transformation.WeaveAndLoad(ClassKind.Transformed);
        return transformation;
    }

    public void WeaveAndLoad(ClassKind kind)
    {
        var woven = Weave(kind);
        Planner.Warnings.AddRange(woven.Warnings);
        foreach (var warning in Planner.Warnings)
        {
            WarningLog.Write(Planner.Settings.Logging, warning);
        }

        if (Planner.Settings.Listeners.Count > 0)
        {
            NotifyListeners(woven.Files, kind);
        }

        Load(woven.Files);
        Pipeline.Reading(_inputs, Planner.MarkLoaded);
    }

    public Type FindClass(string name)
    {
        if (_classes.TryGetValue(name, out var known))
        {
            return _types.Load(known);
        }

        if (ParseClassName(name) is { } type && _classes.ContainsKey(type.Name))
        {
            return Planner.TypeOf(type);
        }

        throw new ProblemSite(name).Argument(
            Codes.BadMember,
            "No such class was transformed.",
            "Give its full name, and check that its assembly was added and its namespace selected."
        );
    }

    public void Unload()
    {
        Dispose();
        _types.Unload();
    }

    /// <summary>Closes the files that were read. The loaded assemblies stay.</summary>
    public void Dispose() => _source.Dispose();

    private static List<AssemblyFile> ReadFiles(List<string> paths, List<TransformationProblem> warnings)
    {
        var files = new List<AssemblyFile>();
        var problems = new List<TransformationProblem>();
        foreach (var path in paths)
        {
            try
            {
                AddOnce(files, AssemblyFile.Read(path, warnings), path);
            }
            catch (TransformationException e)
            {
                problems.AddRange(e.Problems);
            }
        }

        if (problems.Count > 0)
        {
            throw new TransformationException(problems);
        }

        return files;
    }

    private static void AddOnce(List<AssemblyFile> files, AssemblyFile file, string givenPath)
    {
        var twin = files.Find(other => other.Name.Equals(file.Name, StringComparison.OrdinalIgnoreCase));
        if (twin is null)
        {
            files.Add(file);
        }
        else if (twin.Path != file.Path)
        {
            throw AssemblyFile.Refuse(givenPath, $"'{twin.Path}' has the same assembly name", "Add one of the two.");
        }
    }

    private void RunWorkers()
    {
        foreach (var participant in Planner.Settings.Participants)
        {
            _types.Use(participant.Assembly);
        }

        var written = _source.ReadInputs();
        Planner.Run(ClassSelection.Select(written, Planner.Settings.Namespaces, Planner.Resolver, null));
        Planner.Warnings.AddRange(UnreachedAttributes.Find(Planner, _source));
    }

    private WovenFiles Weave(ClassKind kind)
    {
        if (_inputs.Count == 0)
        {
            return new WovenFiles([], []);
        }

        var cache = OpenCache(kind);
        if (cache?.Read() is { } cached)
        {
            return cached;
        }

        var woven = Pipeline.Weave(Planner, _source);
        cache?.Write(woven);
        return woven;
    }

    private WeaveCache? OpenCache(ClassKind kind)
    {
        var isCacheable = kind != ClassKind.Created && Planner.Problems.Count == 0;
        if (!isCacheable || Planner.Settings.CacheDirectory is not { } directory)
        {
            return null;
        }

        return Pipeline.Reading(_inputs, () => new WeaveCache(directory, Planner, _source.Catalog));
    }

    private void Load(List<AssemblyFile> woven)
    {
        foreach (var file in woven)
        {
            _types.Context.Files[file.Name] = file;
        }

        var assemblies = new List<Assembly>();
        foreach (var file in woven)
        {
            var assembly = _types.Context.LoadFromAssemblyName(new AssemblyName { Name = file.Name });
            WovenAssemblies.Bind(assembly, Planner.Bind(file.Name));
            assemblies.Add(assembly);
        }

        Assemblies = assemblies.AsReadOnly();
        foreach (var plan in Planner.Plans)
        {
            _classes.TryAdd(plan.Name, plan.Type);
            _classes.TryAdd(plan.Type.Name, plan.Type);
        }
    }

    /// <summary>Reads a name that has type arguments, such as <c>Box&lt;int&gt;</c>; null if it is no type.</summary>
    private TypeRef? ParseClassName(string name)
    {
        if (Planner.Plans.Count == 0)
        {
            return null;
        }

        try
        {
            return TypeNameParser.Parse(name, Planner.Resolver, Planner.Plans[0].Type, [], out _);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private void NotifyListeners(List<AssemblyFile> woven, ClassKind kind)
    {
        using var catalog = new AssemblyCatalog(woven, _source.Catalog.Locator, _source.Catalog, withSymbols: false);
        foreach (var plan in Planner.Plans)
        {
            try
            {
                var type = catalog.FindType(plan.Type.Name, plan.Type.Assembly)!;
                foreach (var loading in Disassembly.Describe(type, plan.Name, kind))
                {
                    foreach (var listener in Planner.Settings.Listeners)
                    {
                        listener(loading);
                    }
                }
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                const string Remedy = "Its stack trace is in the problem's exception.";
                throw new TransformationException(plan.Site.Explain(e, Codes.WorkerThrew, "A listener", Remedy));
            }
        }
    }
}
