using System.Reflection;
using Plastic.Model;
using Plastic.Reading;

namespace Plastic.Building;

/// <summary>Finds the modules that weave a target.</summary>
internal static class ModuleSearch
{
    /// <summary>The modules in the files that were named; without any, those that the target asks for.</summary>
    public static List<Type> Find(BuildContext context, AssemblyFile target, List<AssemblyFile> moduleFiles)
    {
        var modules = Load(context, target, moduleFiles);
        if (modules.Count == 0)
        {
            throw new ProblemSite().Failure(
                Codes.BadModule,
                $"'{(moduleFiles.FirstOrDefault() ?? target).Path}' names no module, so there are no workers.",
                "Add [assembly: PlasticModule(typeof(Setup))], where Setup implements IPlasticModule."
            );
        }

        return modules;
    }

    private static List<Type> Load(BuildContext context, AssemblyFile target, List<AssemblyFile> moduleFiles)
    {
        try
        {
            if (moduleFiles.Count == 0)
            {
                return Declared(context.LoadFile(target));
            }

            return [.. moduleFiles.Select(context.LoadFile).SelectMany(Offered)];
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            const string Remedy = "Put its assembly and their dependencies beside the target.";
            throw new TransformationException(
                new ProblemSite().Explain(e, Codes.BadModule, "Loading the module", Remedy)
            );
        }
    }

    private static List<Type> Declared(Assembly assembly) =>
        [.. assembly.GetCustomAttributes<PlasticModuleAttribute>().Select(attribute => attribute.ModuleType)];

    /// <summary>The modules that an assembly declares; without any, all that it has.</summary>
    private static IEnumerable<Type> Offered(Assembly assembly)
    {
        var declared = Declared(assembly);
        if (declared.Count > 0)
        {
            return declared;
        }

        return assembly
            .GetTypes()
            .Where(type => type.IsAssignableTo(typeof(IPlasticModule)) && !type.IsAbstract)
            .OrderBy(type => type.FullName, StringComparer.Ordinal);
    }
}
