namespace Plastic;

/// <summary>
/// Reaches a field from outside, at any visibility, once the class is loaded. It is thread-safe. Plastic implements
/// this.
/// </summary>
public interface IFieldHandle
{
    /// <summary>Reads the field. The instance is ignored for a static one.</summary>
    object? Get(object instance);

    /// <summary>Writes the field. A value of the wrong type is an error.</summary>
    void Set(object instance, object? value);
}
