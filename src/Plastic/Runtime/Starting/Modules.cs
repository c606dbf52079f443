using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;

namespace Plastic.Starting;

/// <summary>Runs an assembly's modules, in its build and at its start-up.</summary>
internal static class Modules
{
    private const string Remedy =
        "A module implements IPlasticModule, has a constructor without parameters, and only configures the builder.";

    /// <summary>Loads a module that a build recorded.</summary>
    public static Type Load(AssemblyLoadContext context, TypeRef module, Type anchor)
    {
        try
        {
            return TypeInField(anchor, module) ?? ContextTypes.Load(context, module.Name, module.Assembly!);
        }
        catch (Exception e) when (IsLoadFailure(e))
        {
            throw new ProblemSite(module.Name).Failure(
                Codes.BadModule,
                $"The module that the assembly was woven with cannot be loaded from '{module.Assembly}': {e.Message}",
                "Deploy a version that has it, or build the woven assembly again.",
                e
            );
        }
    }

    public static BuilderSettings Configure(List<Type> modules)
    {
        var builder = new PlasticManagerBuilder { IsForBuild = true };
        foreach (var type in modules)
        {
            try
            {
                builder.AddModule(Create(type));
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                var problem = new ProblemSite(type.FullName).Explain(e, Codes.BadModule, "The module", Remedy);
                throw new TransformationException(problem);
            }
        }

        return builder.Finish();
    }

    private static bool IsLoadFailure(Exception e) => e is IOException or TypeLoadException or BadImageFormatException;

    /// <summary>
    /// Finds a module without having the runtime parse a type name, which takes some ten milliseconds the first time.
    /// Null if the anchor has no such field, or if an older version of the module's assembly is deployed.
    /// </summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Without the field, the name is used.")]
    private static Type? TypeInField(Type anchor, TypeRef module)
    {
        try
        {
            return anchor.GetField(GeneratedNames.ModuleField(module))?.FieldType;
        }
        catch (Exception e) when (IsLoadFailure(e))
        {
            return null;
        }
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "The weaver tells the trimmer to keep modules."
    )]
    private static IPlasticModule Create(Type type)
    {
        var constructor = type.GetConstructor(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic, []);
        if (constructor is null || type.IsAbstract || !type.IsAssignableTo(typeof(IPlasticModule)))
        {
            throw new ProblemSite().Invalid(Codes.BadModule, "It cannot serve as a module.", Remedy);
        }

        return (IPlasticModule)constructor.Invoke(null);
    }
}
