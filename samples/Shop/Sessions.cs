using Plastic.Abstractions;

namespace Shop;

/// <summary>Keeps each shopper's persistent fields apart.</summary>
internal sealed class Sessions : IPersistentFieldStore
{
    private readonly MemoryFieldStore _values = new();

    /// <summary>Whose request is being served.</summary>
    public string Shopper { get; set; } = "";

    public void Store(string componentId, string fieldName, object? value) =>
        _values.Store($"{Shopper}/{componentId}", fieldName, value);

    public bool TryRetrieve(string componentId, string fieldName, out object? value) =>
        _values.TryRetrieve($"{Shopper}/{componentId}", fieldName, out value);
}
