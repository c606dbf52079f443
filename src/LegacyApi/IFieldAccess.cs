namespace Plastic.LegacyApi;

/// <summary>Reaches a field from outside, as the user's code does. The bridge implements this.</summary>
public interface IFieldAccess
{
    /// <summary>Reads the field.</summary>
    object? Read(object instance);

    /// <summary>Writes the field.</summary>
    void Write(object instance, object? value);
}
