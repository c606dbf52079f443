using Plastic.Model;

namespace Plastic;

/// <summary>
/// A type, given as a string or as a <see cref="System.Type"/>; both convert to this without a cast.
/// A string may use C# or CLR spelling, and is the only way to name a class under transformation.
/// </summary>
public readonly struct TypeName
{
    private readonly object? _value;

    private TypeName(object? value) => _value = value;

    internal Type? Type => _value as Type;

    /// <summary>Names a type by its text, such as <c>int[]</c> or <c>Shop.Cart</c>.</summary>
    public static implicit operator TypeName(string name) => new(name);

    /// <summary>Names a loaded type.</summary>
    public static implicit operator TypeName(Type type) => new(type);

    /// <summary>The name: as given, or the C# spelling of the type.</summary>
    public override string ToString() =>
        Type is { } type ? ReflectedTypes.Describe(type).ToString() : _value as string ?? "";
}
