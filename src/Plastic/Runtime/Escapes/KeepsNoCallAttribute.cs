namespace Plastic.Escapes;

/// <summary>
/// Tells <see cref="EscapeProof"/> that a method neither keeps nor returns the call that is its first argument, so
/// that the proof need not read it.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class KeepsNoCallAttribute : Attribute;
