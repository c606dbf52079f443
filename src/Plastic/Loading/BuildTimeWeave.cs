using System.Reflection;
using Plastic.Embedding;
using Plastic.Extensibility;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;
using Plastic.Weaving;

namespace Plastic.Loading;

/// <summary>Reads, plans and weaves one assembly, and embeds what start-up needs to plan it again.</summary>
internal static class BuildTimeWeave
{
    public static WeaveResult Run(WeaveRequest request)
    {
        var warnings = new List<TransformationProblem>();
        var target = AssemblyFile.Read(request.AssemblyPath, warnings);
        var moduleFiles = request.ModuleFiles.Select(path => AssemblyFile.Read(path, [])).ToList();
        var locator = new AssemblyLocator(request.References ?? AssemblyLocator.FrameworkFiles());
        var folders = moduleFiles
            .Prepend(target)
            .Select(file => Path.GetDirectoryName(file.Path)!)
            .Concat(request.SearchDirectories)
            .Concat(BuildContext.OtherFrameworks());
        folders.ToList().ForEach(locator.AddDirectory);
        Array.ForEach([typeof(IPlasticClass).Assembly, typeof(Abstractions.Modifiers).Assembly], locator.Use);

        using var source = new CecilTypeSource([target], locator);
        var context = new BuildContext(target, request.RuntimeFiles, locator);
        var written = Pipeline.Reading([target], () => source.ReadInputs(requireDependencies: true));
        var modules = FindModules(context, target, moduleFiles);
        var settings = StartUp.Configure(modules);
        var planner = new Planner(settings, new TypeResolver(source), new ContextTypes(context, locator.Use));
        Pipeline.Reading([target], () =>
            planner.Run(ClassSelection.Select(written, settings.Namespaces, planner.Resolver, warnings))
        );

        var woven = Pipeline.Weave(
            planner,
            source,
            weave =>
            {
                var record = BuildRecord.Of(
                    planner.Resolver,
                    planner.Plans,
                    modules.ConvertAll(planner.Describe),
                    StartUp.Settings(settings)
                );
                StartUpHook.Add(
                    weave.Modules[0],
                    typeof(StartUp),
                    nameof(StartUp.Run),
                    RecordWriter.Write(record),
                    record.ReflectedTypes(planner.Resolver)
                );
            },
            ReadKey(request.KeyFile)
        );
        return new WeaveResult(woven[0].Image, woven[0].Symbols, [.. warnings, .. planner.Warnings], planner.Entries);
    }

    public static List<PlanEntry>? ReadPlan(string path)
    {
        var file = AssemblyFile.Read(path, []);
        return Pipeline.Reading([file], () =>
            StartUpHook.ReadRecord(file) is not { } record
                ? null
                : RecordReader
                    .Read(new MemoryStream(record), file.Name)
                    .Classes.SelectMany(recorded =>
                        recorded.Calls.Select(call => new PlanEntry(recorded.Type.ToString(), call))
                    )
                    .ToList()
        );
    }

    private static byte[]? ReadKey(string? path)
    {
        try
        {
            return path is null ? null : File.ReadAllBytes(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new ProblemSite().Failure(
                Codes.UnreadableFile,
                $"The key file '{path}' cannot be read: {e.Message}",
                "Check the path."
            );
        }
    }

    /// <summary>The modules in the files that were named; without any, those that the target asks for.</summary>
    private static List<Type> FindModules(BuildContext context, AssemblyFile target, List<AssemblyFile> moduleFiles)
    {
        static List<Type> Declared(Assembly assembly) =>
            [.. assembly.GetCustomAttributes<PlasticModuleAttribute>().Select(attribute => attribute.ModuleType)];
        static List<Type> Offered(Assembly assembly) =>
            Declared(assembly) is { Count: > 0 } declared
                ? declared
                :
                [
                    .. assembly
                        .GetTypes()
                        .Where(type => type.IsAssignableTo(typeof(IPlasticModule)) && !type.IsAbstract)
                        .OrderBy(type => type.FullName, StringComparer.Ordinal),
                ];

        Assembly Load(AssemblyFile file) =>
            file.Name == target.Name
                ? context.LoadFromAssemblyName(new AssemblyName { Name = file.Name })
                : context.LoadFromAssemblyPath(file.Path);
        List<Type> modules;
        try
        {
            modules =
                moduleFiles.Count == 0 ? Declared(Load(target)) : [.. moduleFiles.Select(Load).SelectMany(Offered)];
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            throw new TransformationException(
                new ProblemSite().Explain(
                    e,
                    Codes.BadModule,
                    "Loading the module",
                    "Put its assembly and their dependencies beside the target."
                )
            );
        }

        return modules.Count > 0
            ? modules
            : throw new ProblemSite().Failure(
                Codes.BadModule,
                $"'{(moduleFiles.FirstOrDefault() ?? target).Path}' names no module, so there are no workers.",
                "Add [assembly: PlasticModule(typeof(Setup))], where Setup implements IPlasticModule."
            );
    }
}
