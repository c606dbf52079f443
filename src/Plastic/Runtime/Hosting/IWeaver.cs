using Plastic.Extensibility;
using Plastic.Planning;

namespace Plastic.Hosting;

/// <summary>The work that needs Mono.Cecil. The assembly Plastic.Weaver implements it.</summary>
internal interface IWeaver
{
    /// <summary>Runs the workers, weaves the added assemblies and loads them.</summary>
    ILoadedTransformation Transform(BuilderSettings settings);

    /// <summary>Starts a subclass of <typeparamref name="T"/>, or a proxy for it.</summary>
    INewClass<T> BeginClass<T>(BuilderSettings settings, bool isProxy, Func<Type, IClassInstantiator<T>> instantiate)
        where T : class;

    /// <summary>As <see cref="AssemblyWeaver.Weave"/>.</summary>
    WeaveResult Weave(WeaveRequest request);

    /// <summary>As <see cref="AssemblyWeaver.ReadPlan"/>.</summary>
    IReadOnlyList<PlanEntry>? ReadPlan(string assemblyPath);
}
