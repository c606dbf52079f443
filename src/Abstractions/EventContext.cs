namespace Plastic.Abstractions;

/// <summary>The values that came with an event, from <see cref="ComponentExtensions.GetEventContext"/>.</summary>
public sealed class EventContext
{
    private readonly IComponentEvent _event;

    internal EventContext(IComponentEvent componentEvent)
    {
        _event = componentEvent;
        Count = componentEvent.Context.Length;
    }

    /// <summary>The number of values.</summary>
    public int Count { get; }

    /// <summary>A value, converted to the type as by <see cref="IComponentEvent.CoerceContext"/>.</summary>
    public object? Get(Type desiredType, int index)
    {
        ArgumentNullException.ThrowIfNull(desiredType);

        // A class that was under transformation is known to workers by a stand-in for its Type.
        var type = desiredType.UnderlyingSystemType;
        var typeName = Coercion.NameOf(type);
        if (_event is ComponentEvent own)
        {
            return own.Coerce(index, typeName, value => Coercion.To(value, type));
        }

        return _event.CoerceContext(index, typeName);
    }
}
