namespace Plastic.Abstractions;

/// <summary>
/// Declares an exception as one of a method's ordinary outcomes. Advice finds it held on the
/// invocation, where any other exception passes through <c>Proceed</c>.
/// </summary>
/// <param name="exceptionType">The exception's type. Its subclasses count too.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ThrowsAttribute(Type exceptionType) : Attribute
{
    /// <summary>The declared type.</summary>
    public Type ExceptionType { get; } = exceptionType;
}
