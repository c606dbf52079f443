using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>Stands in for a field's storage.</summary>
[NotTransformed]
public interface IFieldValueConduit
{
    /// <summary>Called for each read. Null reads as the default of the field's type.</summary>
    object? Get();

    /// <summary>Called for each write.</summary>
    void Set(object? newValue);
}
