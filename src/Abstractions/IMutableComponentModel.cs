namespace Plastic.Abstractions;

/// <summary>
/// A model while its class is transformed. Afterwards each change throws <see cref="InvalidOperationException"/>.
/// </summary>
public interface IMutableComponentModel : IComponentModel
{
    /// <summary>Sets a meta key, hiding the base class's value.</summary>
    void SetMeta(string key, string value);

    /// <summary>Records that the class handles an event type.</summary>
    void AddEventHandler(string eventType);

    /// <summary>Adds a parameter. A name that the class or a base has already is an error.</summary>
    void AddParameter(string name, bool required, bool allowNull, string? defaultBindingPrefix);

    /// <summary>Records a persistent field.</summary>
    /// <returns>
    /// The name to persist it under: its own, made unique if a base class persists a field of that name.
    /// </returns>
    string SetFieldPersistenceStrategy(string fieldName, string strategy);
}
