using System.Reflection;
using Plastic.Extensibility;

namespace Plastic.Planning;

/// <summary>A transformer or a worker, as it was added.</summary>
internal sealed record Participant(
    string Id,
    string[] Constraints,
    Action<IPlasticClass>? Transformer,
    IComponentClassTransformWorker2? Worker,
    Assembly Assembly
)
{
    public bool IsLegacy => Worker is IWorkerAdapter;
}
