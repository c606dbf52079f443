using Plastic.Building;
using Plastic.Extensibility;
using Plastic.Hosting;
using Plastic.Planning;

namespace Plastic.Loading;

/// <summary>The entry to this assembly. <see cref="WeaverAssembly"/> finds it by name.</summary>
internal sealed class CecilWeaver : IWeaver
{
    public ILoadedTransformation Transform(BuilderSettings settings) => Transformation.OfAssemblies(settings);

    public INewClass<T> BeginClass<T>(
        BuilderSettings settings,
        bool isProxy,
        Func<Type, IClassInstantiator<T>> instantiate
    )
        where T : class => new NewClass<T>(settings, isProxy, instantiate);

    public WeaveResult Weave(WeaveRequest request)
    {
        using var weave = new BuildTimeWeave(request);
        return weave.Run();
    }

    public IReadOnlyList<PlanEntry>? ReadPlan(string assemblyPath) => BuildTimeWeave.ReadPlan(assemblyPath);
}
