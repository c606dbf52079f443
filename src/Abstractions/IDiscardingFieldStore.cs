namespace Plastic.Abstractions;

/// <summary>
/// A store that can also forget, for <see cref="ComponentExtensions.DiscardPersistentFieldChanges"/>.
/// </summary>
public interface IDiscardingFieldStore : IPersistentFieldStore
{
    /// <summary>Removes the values of all the component's fields.</summary>
    void Discard(string componentId);
}
