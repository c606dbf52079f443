namespace Plastic.Abstractions;

/// <summary>
/// Names a component instance, when a host puts it in the instance context. The default is the class name.
/// </summary>
/// <param name="value">The name.</param>
public sealed class ComponentId(string value)
{
    /// <summary>The name.</summary>
    public string Value { get; } = value ?? throw new ArgumentNullException(nameof(value));

    /// <inheritdoc />
    public override string ToString() => Value;
}
