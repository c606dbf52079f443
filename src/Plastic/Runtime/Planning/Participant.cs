using System.Reflection;
using Plastic.Extensibility;
using Plastic.Model;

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

    public string? Dialect => (Worker as IWorkerAdapter)?.Dialect;

    /// <summary>Whether this is a worker that is offered the class.</summary>
    public bool WorksOn(TypeFacts type)
    {
        var isHidden = Worker is IWorkerAdapter { SeesNestedClasses: false } && type.Name.Contains('+');
        return Worker is not null && !type.IsStatic && !isHidden;
    }
}
