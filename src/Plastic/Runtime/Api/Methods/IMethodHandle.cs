namespace Plastic;

/// <summary>
/// Calls a method from outside, at any visibility, once the class is loaded. It is thread-safe. Plastic implements
/// this.
/// </summary>
public interface IMethodHandle
{
    /// <summary>
    /// Calls the method, with its advice. A declared exception is held in the result; any other arrives as it is.
    /// </summary>
    /// <param name="instance">The instance; null for a static method.</param>
    /// <param name="arguments">The arguments. Those passed by reference are written back to the array.</param>
    IMethodResult Invoke(object? instance, params object?[] arguments);

    /// <summary>Calls the method in the same way, and returns its value without making a result object.</summary>
    /// <param name="instance">The instance; null for a static method.</param>
    /// <param name="arguments">The arguments. Those passed by reference are written back to the array.</param>
    /// <param name="checkedException">The declared exception that the method threw; null if it returned.</param>
    object? Invoke(object? instance, object?[] arguments, out Exception? checkedException)
    {
        var result = Invoke(instance, arguments);
        checkedException = result.GetCheckedException<Exception>();
        return result.ReturnValue;
    }
}
