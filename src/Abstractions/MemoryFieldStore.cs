using System.Collections.Concurrent;

namespace Plastic.Abstractions;

/// <summary>A thread-safe store in memory. Without a store from the host, each instance has one of its own.</summary>
public sealed class MemoryFieldStore : IPersistentFieldStore
{
    private readonly ConcurrentDictionary<(string Component, string Field), object?> _values = new();

    /// <inheritdoc />
    public void Store(string componentId, string fieldName, object? value) => _values[(componentId, fieldName)] = value;

    /// <inheritdoc />
    public bool TryRetrieve(string componentId, string fieldName, out object? value) =>
        _values.TryGetValue((componentId, fieldName), out value);
}
