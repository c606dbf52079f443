namespace Plastic.Abstractions;

/// <summary>The modifiers of a field or method. The values are Java's, with <see cref="Internal"/> added.</summary>
[Flags]
public enum Modifiers
{
    /// <summary>No modifier. A member introduced without a visibility is internal, as in Java.</summary>
    None = 0,

    /// <summary><c>public</c>.</summary>
    Public = 1,

    /// <summary><c>private</c>; with <see cref="Protected"/>, <c>private protected</c>.</summary>
    Private = 2,

    /// <summary><c>protected</c>.</summary>
    Protected = 4,

    /// <summary><c>static</c>, or <c>const</c>.</summary>
    Static = 8,

    /// <summary>A <c>readonly</c> or <c>const</c> field, or a <c>sealed</c> method.</summary>
    Final = 16,

    /// <summary>An <c>extern</c> method, which has no body. Only the old API's signatures have this.</summary>
    Native = 256,

    /// <summary><c>abstract</c>.</summary>
    Abstract = 1024,

    /// <summary><c>internal</c>; with <see cref="Protected"/>, <c>protected internal</c>.</summary>
    Internal = 4096,
}
