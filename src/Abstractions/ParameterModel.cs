namespace Plastic.Abstractions;

/// <summary>A parameter of a component.</summary>
/// <param name="name">Its name.</param>
/// <param name="required">Whether a host must bind it.</param>
/// <param name="allowNull">Whether it may be bound to null.</param>
/// <param name="defaultBindingPrefix">How a host reads a binding that names no prefix.</param>
public sealed class ParameterModel(string name, bool required, bool allowNull, string? defaultBindingPrefix)
{
    /// <summary>Its name.</summary>
    public string Name { get; } = name;

    /// <summary>Whether a host must bind it.</summary>
    public bool IsRequired { get; } = required;

    /// <summary>Whether it may be bound to null.</summary>
    public bool AllowNull { get; } = allowNull;

    /// <summary>How a host reads a binding that names no prefix.</summary>
    public string? DefaultBindingPrefix { get; } = defaultBindingPrefix;

    /// <summary>Whether a host may keep the value that it has read from the binding. The default is true.</summary>
    public bool IsCached { get; internal set; } = true;
}
