using Plastic.Hosting;

namespace Plastic.Extensibility;

/// <summary>Weaves an assembly ahead of time, for build steps and tools.</summary>
public static class AssemblyWeaver
{
    /// <summary>
    /// Runs the assembly's modules and workers in this process, where they stay loaded, and weaves it in memory. The
    /// result runs them again when it loads, to get its advice and conduits.
    /// </summary>
    /// <exception cref="TransformationException">Lists everything that stopped it.</exception>
    public static WeaveResult Weave(WeaveRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        return WeaverAssembly.Require([]).Weave(request);
    }

    /// <summary>What the workers did to a woven assembly, read without running it; null if it is not woven.</summary>
    /// <exception cref="TransformationException">The file is no assembly, or was woven in a later format.</exception>
    public static IReadOnlyList<PlanEntry>? ReadPlan(string assemblyPath)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(assemblyPath);
        return WeaverAssembly.Require([]).ReadPlan(assemblyPath);
    }
}
