namespace Plastic.LegacyApi;

/// <summary>Calls a method from outside. The bridge implements this.</summary>
public interface IMethodAccess
{
    /// <summary>
    /// Calls the method, with its advice. An exception that it declares is held in the result; any other arrives as it
    /// is.
    /// </summary>
    IMethodInvocationResult Invoke(object? target, params object?[] arguments);
}
