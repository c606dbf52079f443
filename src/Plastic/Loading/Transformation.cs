using System.Reflection;
using Microsoft.Extensions.Logging;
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
    private static readonly Action<ILogger, TransformationProblem, Exception?> LogWarning =
        LoggerMessage.Define<TransformationProblem>(LogLevel.Warning, default, "{Problem}");

    private readonly IReadOnlyList<AssemblyFile> _inputs;
    private readonly CecilTypeSource _source;
    private readonly LoadTimeTypes _types;
    private Dictionary<string, TypeFacts> _classes = [];

    public Transformation(BuilderSettings settings, IReadOnlyList<AssemblyFile> inputs, AssemblyLocator locator)
    {
        _inputs = inputs;
        _source = new CecilTypeSource(inputs, locator);
        _types = new LoadTimeTypes(inputs, locator, (settings.Options & TransformationOptions.Unloadable) != 0);
        Planner = new Planner(settings, new TypeResolver(_source), _types);
    }

    public Planner Planner { get; }

    public IReadOnlyList<Assembly> Assemblies { get; private set; } = [];

    public static Transformation OfAssemblies(BuilderSettings settings)
    {
        var warnings = new List<TransformationProblem>();
        var inputs = ReadFiles(settings.AssemblyPaths, warnings);
        var locator = new AssemblyLocator(null);
        inputs.ForEach(input => locator.AddDirectory(Path.GetDirectoryName(input.Path)!));
        var transformation = new Transformation(settings, inputs, locator);
        using (transformation)
        {
            var planner = transformation.Planner;
            planner.Warnings.AddRange(warnings);
            settings.Participants.ForEach(participant => planner.Runtime.Use(participant.Assembly));
            Pipeline.Reading(inputs, () =>
                planner.Run(
                    ClassSelection.Select(
                        transformation._source.ReadInputs(requireDependencies: true),
                        settings.Namespaces,
                        planner.Resolver,
                        null
                    )
                )
            );
            transformation.WeaveAndLoad(ClassKind.Transformed);
        }

        return transformation;
    }

    public void WeaveAndLoad(ClassKind kind)
    {
        var settings = Planner.Settings;
        var cache =
            settings.CacheDirectory is null
            || Planner.Problems.Count > 0
            || kind == ClassKind.Created
            || _inputs.Count == 0
                ? null
                : Pipeline.Reading(_inputs, () => new WeaveCache(settings.CacheDirectory, Planner, _source.Catalog));
        var woven = cache?.Read();
        if (woven is null)
        {
            woven = _inputs.Count == 0 ? [] : Pipeline.Weave(Planner, _source);
            cache?.Write(woven);
        }

        var logger = settings.Logging.CreateLogger("Plastic");
        Planner.Warnings.ForEach(warning => LogWarning(logger, warning, null));
        if (settings.Listeners.Count > 0)
        {
            Notify(woven, kind);
        }

        woven.ForEach(file => _types.Context.Files[file.Name] = file);
        Assemblies = woven
            .ConvertAll(file => _types.Context.LoadFromAssemblyName(new AssemblyName { Name = file.Name }))
            .AsReadOnly();
        var defaults = new ContextDefaults(settings.Services, settings.InstantiatorHooks);
        foreach (var (assembly, file) in Assemblies.Zip(woven))
        {
            WovenAssemblies.Bind(assembly, Planner.Bind(file.Name, defaults));
        }

        _classes = Planner
            .Plans.SelectMany(plan => new[] { (plan.Name, plan.Type), (plan.Type.Name, plan.Type) })
            .DistinctBy(pair => pair.Name)
            .ToDictionary();
        Pipeline.Reading(_inputs, Planner.MarkLoaded);
    }

    public Type FindClass(string name)
    {
        if (_classes.TryGetValue(name, out var known))
        {
            return _types.Load(known);
        }

        try
        {
            if (
                Planner.Plans.Count > 0
                && TypeNameParser.Parse(name, Planner.Resolver, Planner.Plans[0].Type, [], out _) is var type
                && _classes.ContainsKey(type.Name)
            )
            {
                return Planner.TypeOf(type);
            }
        }
        catch (FormatException)
        {
            // The same error serves a name that is no type and one that was not selected.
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
        var (files, problems) = (new List<AssemblyFile>(), new List<TransformationProblem>());
        foreach (var path in paths)
        {
            try
            {
                var file = AssemblyFile.Read(path, warnings);
                if (
                    files.Find(other => other.Name.Equals(file.Name, StringComparison.OrdinalIgnoreCase))
                    is not { } twin
                )
                {
                    files.Add(file);
                }
                else if (twin.Path != file.Path)
                {
                    throw AssemblyFile.Refuse(path, $"'{twin.Path}' has the same assembly name", "Add one of the two.");
                }
            }
            catch (TransformationException e)
            {
                problems.AddRange(e.Problems);
            }
        }

        return problems.Count > 0 ? throw new TransformationException(problems) : files;
    }

    private void Notify(List<AssemblyFile> woven, ClassKind kind)
    {
        using var catalog = new AssemblyCatalog(woven, _source.Catalog.Locator, _source.Catalog, withSymbols: false);
        foreach (var plan in Planner.Plans)
        {
            try
            {
                foreach (
                    var loading in Disassembly.Describe(
                        catalog.FindType(plan.Type.Name, plan.Type.Assembly)!,
                        plan.Name,
                        kind
                    )
                )
                {
                    Planner.Settings.Listeners.ForEach(listener => listener(loading));
                }
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                throw new TransformationException(
                    plan.Site.Explain(
                        e,
                        Codes.WorkerThrew,
                        "A listener",
                        "Its stack trace is in the problem's exception."
                    )
                );
            }
        }
    }
}
