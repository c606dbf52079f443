using System.Reflection;
using System.Runtime.Loader;
using Plastic.Embedding;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Runtime;
using Plastic.Starting;

// Woven assemblies call this class by its full name.
namespace Plastic.Loading;

/// <summary>
/// Fetches the objects of an assembly that was woven at build time, by running its workers again as it loads. The
/// woven code is the truth: whatever else the workers ask for now changes nothing.
/// </summary>
internal static class StartUp
{
    /// <summary>Woven assemblies call this from their module initialiser, with one of their types.</summary>
    public static void Run(RuntimeTypeHandle anchor)
    {
        var anchorType = Type.GetTypeFromHandle(anchor)!;
        var assembly = anchorType.Assembly;
        var name = assembly.GetName().Name!;
        var context = AssemblyLoadContext.GetLoadContext(assembly)!;
        var isRehearsal = context is IRehearsal rehearsal && rehearsal.AssemblyName == name;

        var record = ReadRecord(assembly, name);
        var modules = record.Modules.ConvertAll(module => Modules.Load(context, module, anchorType));
        var settings = Modules.Configure(modules);
        var search = new TypeSearch(context, assembly);
        var upgrade = new Upgrade(record, settings, search);
        var resolver = new TypeResolver(new StartUpTypes(record, upgrade, search));
        var planner = new Planner(settings, resolver, new ContextTypes(context, search.Use)) { NotesQueries = false };
        planner.Run(record.Classes.ConvertAll(recorded => resolver.Require(recorded.Type)));
        if (WovenAssemblies.ReachedEarly(assembly) is { } early)
        {
            throw new TransformationException(early);
        }

        var differences = ClassBinding.BindAll(record, planner);
        if (differences.Count > 0 || planner.Problems.Count > 0 || !SettingsText.Describes(record.Settings, settings))
        {
            new Verdict(name, record, planner, upgrade, differences).Apply(isRehearsal);
        }

        WovenAssemblies.Bind(assembly, planner.Bind(name, isFormat1: record.Builds is null));
        planner.MarkLoaded();
        if (isRehearsal)
        {
            throw new OperationCanceledException("A rehearsal ends before the assembly's own code runs.");
        }
    }

    private static BuildRecord ReadRecord(Assembly assembly, string name)
    {
        using var resource = assembly.GetManifestResourceStream(GeneratedNames.Resource);
        return RecordReader.Read(resource ?? Stream.Null, name);
    }
}
