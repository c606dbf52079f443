using System.Reflection;
using System.Runtime.Loader;
using Plastic.Embedding;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Plans;
using Plastic.Runtime;

// Woven assemblies call this class by its full name.
namespace Plastic.Loading;

/// <summary>
/// Runs the workers again as an assembly that was woven at build time loads, to fill its slots. Nothing here may
/// touch a type of Cecil's.
/// </summary>
internal static class StartUp
{
    private const string Remedy = "Build the assembly again, and keep what workers ask for the same in every run.";

    /// <summary>Woven assemblies call this from their module initialiser, with one of their types.</summary>
    public static void Run(RuntimeTypeHandle anchor)
    {
        var assembly = Type.GetTypeFromHandle(anchor)!.Assembly;
        var (name, context) = (assembly.GetName().Name!, AssemblyLoadContext.GetLoadContext(assembly)!);
        using var resource = assembly.GetManifestResourceStream(GeneratedNames.Resource);
        var built = RecordReader.Read(resource ?? Stream.Null, name);
        var settings = Configure(
            built.Modules.Select(module => ContextTypes.Load(context, module.Name, module.Assembly!))
        );
        var planner = new Planner(settings, new TypeResolver(built.Types), new ContextTypes(context, null));
        planner.Run(built.Classes.ConvertAll(recorded => planner.Resolver.Require(recorded.Type)));

        var problems = planner.Problems;
        if (problems.Count == 0 && WovenAssemblies.ReachedEarly(assembly) is { } early)
        {
            problems.Add(early);
        }

        if (problems.Count == 0)
        {
            Compare(built, planner, problems);
        }

        WovenAssemblies.Bind(
            assembly,
            problems.Count > 0
                ? throw new TransformationException(problems)
                : planner.Bind(name, new ContextDefaults(settings.Services, settings.InstantiatorHooks))
        );
        planner.MarkLoaded();
    }

    public static BuilderSettings Configure(IEnumerable<Type> modules)
    {
        var builder = PlasticManager.CreateBuilder();
        foreach (var type in modules)
        {
            const string ModuleRemedy =
                "A module implements IPlasticModule, has a constructor without parameters, and only configures the builder.";
            try
            {
                const BindingFlags Flags = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
                builder.AddModule(
                    type.IsAssignableTo(typeof(IPlasticModule))
                    && !type.IsAbstract
                    && type.GetConstructor(Flags, []) is { } constructor
                        ? (IPlasticModule)constructor.Invoke(null)
                        : throw new ProblemSite().Invalid(Codes.BadModule, "It cannot serve as a module.", ModuleRemedy)
                );
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                throw new TransformationException(
                    new ProblemSite(type.FullName).Explain(e, Codes.BadModule, "The module", ModuleRemedy)
                );
            }
        }

        return builder.Finish();
    }

    /// <summary>The settings that decide what is woven. This wording is part of the stored format.</summary>
    public static string Settings(BuilderSettings settings) =>
        $"namespaces [{string.Join(", ", settings.Namespaces)}], write-behind {((settings.Options & TransformationOptions.FieldWriteBehind) != 0 ? "on" : "off")}";

    private static void Compare(BuildRecord built, Planner planner, List<TransformationProblem> problems)
    {
        if (built.Settings != Settings(planner.Settings))
        {
            problems.Add(
                new ProblemSite().Problem(
                    Codes.StartUpDiffers,
                    $"The module now has {Settings(planner.Settings)}, where the build had {built.Settings}.",
                    Remedy
                )
            );
        }

        foreach (var recorded in built.Classes)
        {
            var (then, now) = (recorded.Calls, planner.PlanOf(planner.Resolver.Require(recorded.Type))!.Calls);
            var same = 0;
            while (
                same < then.Count
                && same < now.Count
                && then[same].Worker == now[same].Worker
                && then[same].Fingerprint == now[same].Fingerprint
            )
            {
                same++;
            }

            if (same < then.Count || same < now.Count)
            {
                // Where two workers' calls meet, the one at fault is the one whose number of calls has changed.
                var (was, @is) = (then.ElementAtOrDefault(same), now.ElementAtOrDefault(same));
                var worker =
                    was is not null
                    && then.Count(call => call.Worker == was.Worker) != now.Count(call => call.Worker == was.Worker)
                        ? was.Worker
                        : (@is ?? was)!.Worker;
                string Text(WorkerCall? call) =>
                    call?.Worker == worker ? $"{call.Verb} {call.Member} {call.Detail}".TrimEnd() : "nothing more";
                problems.Add(
                    new ProblemSite(recorded.Type.ToString(), Worker: worker).Problem(
                        Codes.StartUpDiffers,
                        $"At start-up the worker asks for something other than at build time: {Text(@is)}, where the build had {Text(was)}.",
                        Remedy
                    )
                );
            }
        }
    }
}
