namespace Plastic.Abstractions;

/// <summary>An event on its way through a component's handlers.</summary>
public interface IComponentEvent
{
    /// <summary>A copy of the values that came with the event.</summary>
    object?[] Context { get; }

    /// <summary>Whether a handler's result has ended the event.</summary>
    bool IsAborted { get; }

    /// <summary>Whether a handler wants this event. Case is ignored, and an aborted event matches nothing.</summary>
    /// <param name="eventType">The type that it handles.</param>
    /// <param name="componentId">The component that it listens to; empty for all.</param>
    /// <param name="parameterCount">The least number of context values that it needs.</param>
    bool Matches(string eventType, string componentId, int parameterCount);

    /// <summary>A context value, converted to the named type.</summary>
    object? CoerceContext(int index, string typeName);

    /// <summary>Takes a handler's result. By default, one that is not null aborts the event.</summary>
    /// <returns><see cref="IsAborted"/>.</returns>
    bool StoreResult(object? result);

    /// <summary>Names the handler that is about to run, for error messages.</summary>
    void SetMethodDescription(string description);
}
