using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging.Abstractions;
using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>Where woven code finds its slots. The table is weak, so it keeps no unloadable assembly alive.</summary>
[StackTraceHidden]
internal static class WovenAssemblies
{
    private static readonly ConditionalWeakTable<Assembly, Dictionary<string, ClassRuntime>> Bound = [];
    private static readonly ConditionalWeakTable<Assembly, TransformationProblem> Early = [];

    public static void Bind(Assembly assembly, Dictionary<string, ClassRuntime> classes) =>
        Bound.AddOrUpdate(assembly, classes);

    /// <summary>Woven code that was reached before the assembly was bound, if any was.</summary>
    public static TransformationProblem? ReachedEarly(Assembly assembly) =>
        Early.TryGetValue(assembly, out var problem) ? problem : null;

    /// <summary>Called once by each class's slot holder.</summary>
    public static ClassRuntime Open(RuntimeTypeHandle holder, string className)
    {
        var assembly = Type.GetTypeFromHandle(holder)!.Assembly;
        if (Bound.TryGetValue(assembly, out var classes))
        {
            return classes[className];
        }

        const string Cause =
            "Its woven code was reached while the workers were still running, before its advice and conduits exist.";
        const string Remedy =
            "Do not use transformed classes from a module or worker, or mark this one [NotTransformed].";
        Early.TryAdd(assembly, new ProblemSite(className).Problem(Codes.ReachedTooEarly, Cause, Remedy));
        throw new ProblemSite(className).Invalid(Codes.ReachedTooEarly, Cause, Remedy);
    }

    /// <summary>
    /// Makes a component's resources, with the model of its class or of its nearest transformed base.
    /// </summary>
    public static IComponentResources CreateResources(
        IComponentInstance component,
        Type type,
        IServiceProvider services
    )
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            if (Find(current) is { Model: { } model } found)
            {
                return found.CreateResources?.Invoke(component, model, services)
                    ?? new ComponentResources(component, model, services);
            }
        }

        // The class was woven as a component, and a newer module has only transformers, which make no models.
        var empty = new MutableComponentModel(ReflectedTypes.Describe(type).ToString(), NullLogger.Instance, null);
        empty.MakeReadOnly();
        return new ComponentResources(component, empty, services);
    }

    public static ClassRuntime? Find(Type type)
    {
        // An assembly that was woven at build time binds itself in its module initialiser.
        if (!Bound.TryGetValue(type.Assembly, out var classes))
        {
            RuntimeHelpers.RunModuleConstructor(type.Module.ModuleHandle);
            Bound.TryGetValue(type.Assembly, out classes);
        }

        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        return classes?.GetValueOrDefault(definition.FullName!);
    }
}
