using System.Collections.Concurrent;

namespace Plastic.Abstractions;

/// <summary>A thread-safe store in memory. Without a store from the host, each instance has one of its own.</summary>
public sealed class MemoryFieldStore : IDiscardingFieldStore
{
    private readonly ConcurrentDictionary<(string Component, string Field), object?> _values = new();

    /// <inheritdoc />
    public void Store(string componentId, string fieldName, object? value) => _values[(componentId, fieldName)] = value;

    /// <inheritdoc />
    public bool TryRetrieve(string componentId, string fieldName, out object? value) =>
        _values.TryGetValue((componentId, fieldName), out value);

    /// <inheritdoc />
    public void Discard(string componentId)
    {
        foreach (var key in _values.Keys.Where(key => key.Component == componentId))
        {
            _values.TryRemove(key, out _);
        }
    }
}
