using System.Diagnostics;
using Plastic.Checking;
using Plastic.Embedding;
using Plastic.Extensibility;
using Plastic.Hosting;
using Plastic.Loading;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;
using Plastic.Starting;
using Plastic.Weaving;

namespace Plastic.Building;

/// <summary>
/// Reads, plans and weaves one assembly, embeds what its start-up needs, and rehearses that start-up.
/// </summary>
internal sealed class BuildTimeWeave : IDisposable
{
    private readonly List<TransformationProblem> _warnings = [];
    private readonly WeaveRequest _request;
    private readonly AssemblyFile _target;
    private readonly List<AssemblyFile> _moduleFiles;
    private readonly AssemblyLocator _locator;
    private readonly CecilTypeSource _source;
    private readonly BuildContext _context;
    private readonly SourcePlaces _places;

    public BuildTimeWeave(WeaveRequest request)
    {
        _request = request;
        _target = AssemblyFile.Read(request.AssemblyPath, _warnings);
        _moduleFiles = [.. request.ModuleFiles.Select(path => AssemblyFile.Read(path, []))];
        _locator = CreateLocator(request, [_target, .. _moduleFiles]);
        _source = new CecilTypeSource([_target], _locator);
        _context = new BuildContext(_target, request.RuntimeFiles, _locator.Nearby);
        _places = new SourcePlaces(_source, _target.Name);
    }

    public static List<PlanEntry>? ReadPlan(string path)
    {
        var file = AssemblyFile.Read(path, []);
        if (Pipeline.Reading([file], () => StartUpHook.ReadRecord(file)) is not { } bytes)
        {
            return null;
        }

        var record = Pipeline.Reading([file], () => RecordReader.Read(new MemoryStream(bytes), file.Name));
        return [.. record.Classes.SelectMany(EntriesOf)];
    }

    public WeaveResult Run()
    {
        Pipeline.Reading([_target], () => RuntimeVersionCheck.Run(_request.RuntimeFiles));
        var written = Pipeline.Reading([_target], _source.ReadInputs);

        var clock = Stopwatch.StartNew();
        var modules = ModuleSearch.Find(_context, _target, _moduleFiles);
        var planner = RunWorkers(Configure(modules), written);
        var planningTime = clock.Elapsed;

        var woven = Pipeline.Weave(planner, _source, weave => AddStartUp(weave, planner, modules), ReadKey());
        var file = woven.Files[0];
        Rehearse(file, planningTime);
        return new WeaveResult(
            file.Image,
            file.Symbols,
            [.. _warnings, .. planner.Warnings, .. woven.Warnings],
            planner.Entries
        );
    }

    public void Dispose() => _source.Dispose();

    private static IEnumerable<PlanEntry> EntriesOf(RecordedClass recorded) =>
        recorded.Calls.Select(call => new PlanEntry(recorded.Type.ToString(), call));

    private static AssemblyLocator CreateLocator(WeaveRequest request, List<AssemblyFile> inputs)
    {
        var locator = new AssemblyLocator(request.References ?? AssemblyLocator.FrameworkFiles());
        foreach (var input in inputs)
        {
            locator.Nearby.AddNeighboursOf(input.Path);
        }

        foreach (var directory in request.SearchDirectories.Concat(BuildContext.OtherFrameworks()))
        {
            locator.Nearby.AddDirectory(directory);
        }

        locator.Use(typeof(IPlasticClass).Assembly);
        locator.Use(typeof(Abstractions.Modifiers).Assembly);
        return locator;
    }

    private BuilderSettings Configure(List<Type> modules)
    {
        try
        {
            return Modules.Configure(modules);
        }
        catch (TransformationException e)
        {
            throw _places.Locate(e.Problems);
        }
    }

    private Planner RunWorkers(BuilderSettings settings, List<TypeRef> written)
    {
        var planner = new Planner(settings, new TypeResolver(_source), new ContextTypes(_context, _locator.Use));
        Pipeline.Reading([_target], () =>
            planner.Run(ClassSelection.Select(written, settings.Namespaces, planner.Resolver, _warnings))
        );
        planner.Warnings.AddRange(Pipeline.Reading([_target], () => UnreachedAttributes.Find(planner, _source)));
        return planner;
    }

    private void AddStartUp(WeaveContext weave, Planner planner, List<Type> modules)
    {
        var recording = new Recording(planner, modules);
        var record = recording.Record(_context.Assemblies);
        SubclassContract.AddTo(weave);
        StartUpHook.Add(
            weave.Modules[0],
            StartUp.Run,
            RecordWriter.Write(record),
            record.Modules,
            recording.ReflectedTypes()
        );
    }

    private void Rehearse(AssemblyFile woven, TimeSpan planningTime)
    {
        // Start-up repeats the planning, so one that takes far longer than that has deadlocked.
        var patience = TimeSpan.FromSeconds(30) + (10 * planningTime);
        var problems = new Rehearsal(woven, _request.RuntimeFiles, _locator.Nearby).Run(_moduleFiles, patience);
        if (problems.Count > 0)
        {
            throw _places.Locate(problems.Select(_places.ExplainSecondRun));
        }
    }

    private byte[]? ReadKey()
    {
        var path = _request.KeyFile;
        try
        {
            return path is null ? null : File.ReadAllBytes(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            var cause = $"The key file '{path}' cannot be read: {e.Message}";
            throw new ProblemSite().Failure(Codes.UnreadableFile, cause, "Check the path.");
        }
    }
}
