namespace Plastic.Extensibility;

/// <summary>
/// A worker that runs one of an older API. Reports mark it as old, and its bodies may name the adapted worker's types.
/// </summary>
public interface IWorkerAdapter : IComponentClassTransformWorker2
{
    /// <summary>The worker that it runs.</summary>
    object AdaptedWorker { get; }

    /// <summary>The version of the older API that the worker was written for, as reports name it; or null.</summary>
    string? Dialect => null;

    /// <summary>Whether the worker is offered classes that are nested in other types.</summary>
    bool SeesNestedClasses => true;
}
