namespace Plastic.Abstractions;

/// <summary>The default event.</summary>
public sealed class ComponentEvent : IComponentEvent
{
    private readonly object?[] _context;

    /// <summary>Makes an event.</summary>
    /// <param name="eventType">Its type, such as <c>action</c>.</param>
    /// <param name="componentId">The component that it comes from; may be empty.</param>
    /// <param name="context">Its values.</param>
    public ComponentEvent(string eventType, string componentId = "", params object?[] context)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(eventType);
        ArgumentNullException.ThrowIfNull(componentId);
        ArgumentNullException.ThrowIfNull(context);
        EventType = eventType;
        ComponentId = componentId;
        _context = [.. context];
    }

    /// <summary>The event's type.</summary>
    public string EventType { get; }

    /// <summary>The component that it comes from.</summary>
    public string ComponentId { get; }

    /// <summary>Decides whether a result that is not null aborts the event. Without it, each does.</summary>
    public Func<object, bool>? ResultHandler { get; init; }

    /// <summary>The last result that was not null.</summary>
    public object? Result { get; private set; }

    /// <summary>The description of the handler that ran last.</summary>
    public string? MethodDescription { get; private set; }

    /// <inheritdoc />
    public object?[] Context => [.. _context];

    /// <inheritdoc />
    public bool IsAborted { get; private set; }

    /// <inheritdoc />
    public bool Matches(string eventType, string componentId, int parameterCount)
    {
        if (IsAborted || _context.Length < parameterCount)
        {
            return false;
        }

        return EventType.Equals(eventType, StringComparison.OrdinalIgnoreCase) && ComesFrom(componentId);
    }

    /// <inheritdoc />
    public object? CoerceContext(int index, string typeName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(typeName);
        return Coerce(index, typeName, value => Coercion.To(value, typeName));
    }

    /// <inheritdoc />
    public bool StoreResult(object? result)
    {
        if (IsAborted)
        {
            var handler = MethodDescription ?? "a later handler";
            throw new InvalidOperationException(
                $"Event '{EventType}' is aborted, so it takes no result from {handler}. Check IsAborted first."
            );
        }

        if (result is not null)
        {
            Result = result;
            IsAborted = ResultHandler?.Invoke(result) ?? true;
        }

        return IsAborted;
    }

    /// <inheritdoc />
    public void SetMethodDescription(string description) => MethodDescription = description;

    internal object? Coerce(int index, string typeName, Func<object?, object?> convert)
    {
        var handler = MethodDescription ?? "its handler";
        if (index < 0 || index >= _context.Length)
        {
            throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                $"Event '{EventType}' has {_context.Length} context values, too few for {handler}."
            );
        }

        try
        {
            return convert(_context[index]);
        }
        catch (Exception e) when (Coercion.IsFailure(e))
        {
            throw new ArgumentException(
                $"Context value {index} of event '{EventType}' cannot become {typeName} for {handler}: {e.Message}",
                nameof(typeName),
                e
            );
        }
    }

    private bool ComesFrom(string componentId) =>
        string.IsNullOrEmpty(componentId) || ComponentId.Equals(componentId, StringComparison.OrdinalIgnoreCase);
}
