using Plastic;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Shop.Setup;

/// <summary>The shop's workers, each in the generation that is asked for. Migrating one is taking its id off a list.</summary>
/// <param name="stillOld">The ids of the workers that run in their old form.</param>
public sealed class ShopModule(IReadOnlyCollection<string> stillOld) : IPlasticModule
{
    // Log comes before Cached, so that it is the outer advice and sees calls that the cache answers.
    // Reset comes last, when the others have claimed their fields.
    private static readonly (
        string Id,
        IComponentClassTransformWorker Old,
        IComponentClassTransformWorker2 New
    )[] Workers =
    [
        ("Meta", new OldWorkers.MetaWorker(), new NewWorkers.MetaWorker()),
        ("Inject", new OldWorkers.InjectWorker(), new NewWorkers.InjectWorker()),
        ("Persist", new OldWorkers.PersistWorker(), new NewWorkers.PersistWorker()),
        ("Retain", new OldWorkers.RetainWorker(), new NewWorkers.RetainWorker()),
        ("Property", new OldWorkers.PropertyWorker(), new NewWorkers.PropertyWorker()),
        ("Log", new OldWorkers.LogWorker(), new NewWorkers.LogWorker()),
        ("Cached", new OldWorkers.CachedWorker(), new NewWorkers.CachedWorker()),
        ("OnEvent", new OldWorkers.OnEventWorker(), new NewWorkers.OnEventWorker()),
        ("Lifecycle", new OldWorkers.LifecycleWorker(), new NewWorkers.LifecycleWorker()),
        ("Reset", new OldWorkers.ResetWorker(), new NewWorkers.ResetWorker()),
    ];

    /// <summary>The shop half-way through its migration.</summary>
    public ShopModule()
        : this(["Persist", "Property", "Cached", "OnEvent", "Reset"]) { }

    /// <summary>The ids of all the workers, in the order in which they run.</summary>
    public static IReadOnlyList<string> WorkerIds { get; } = [.. Workers.Select(worker => worker.Id)];

    /// <inheritdoc />
    public void Configure(PlasticManagerBuilder builder)
    {
        builder.AddNamespace("Shop.Components");
        foreach (var (id, oldWorker, newWorker) in Workers)
        {
            if (stillOld.Contains(id))
            {
                builder.AddWorker(id, oldWorker);
            }
            else
            {
                builder.AddWorker(id, newWorker);
            }
        }
    }
}
