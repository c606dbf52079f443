namespace Plastic.Abstractions;

/// <summary>Keeps field values between requests. A host supplies one in the instance context or its services.</summary>
public interface IPersistentFieldStore
{
    /// <summary>Stores a value, replacing the one before.</summary>
    void Store(string componentId, string fieldName, object? value);

    /// <summary>Finds a stored value.</summary>
    bool TryRetrieve(string componentId, string fieldName, out object? value);
}
