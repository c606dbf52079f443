using Plastic.Abstractions;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Bridge;

/// <summary>Adds old workers beside new ones.</summary>
public static class PlasticManagerBuilderExtensions
{
    /// <summary>
    /// Adds a worker of the old API. Ids and constraints are shared with new workers: see
    /// <see cref="PlasticManagerBuilder.AddWorker"/>.
    /// </summary>
    public static PlasticManagerBuilder AddWorker(
        this PlasticManagerBuilder builder,
        string id,
        IComponentClassTransformWorker worker,
        params string[] constraints
    ) => builder.AddWorker(id, worker, LegacyOptions.None, constraints);

    /// <summary>Adds a worker of the old API, which expects the behaviour that the options select.</summary>
    /// <exception cref="ArgumentException">The options name more than one dialect.</exception>
    public static PlasticManagerBuilder AddWorker(
        this PlasticManagerBuilder builder,
        string id,
        IComponentClassTransformWorker worker,
        LegacyOptions options,
        params string[] constraints
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(worker);
        return builder.AddWorker(id, new Adapter(worker, options), constraints);
    }

    private sealed class Adapter(IComponentClassTransformWorker worker, LegacyOptions options) : IWorkerAdapter
    {
        private readonly Dialect _dialect = Bridge.Dialect.Of(options);

        public object AdaptedWorker => worker;

        public string? Dialect => _dialect.Name;

        public bool SeesNestedClasses => !_dialect.HidesNestedClasses;

        public void Transform(
            IPlasticClass plasticClass,
            ITransformationSupport support,
            IMutableComponentModel model
        ) => worker.Transform(new BridgeClassTransformation(plasticClass, support, model) { Options = options }, model);
    }
}
