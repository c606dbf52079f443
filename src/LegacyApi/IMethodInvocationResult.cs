namespace Plastic.LegacyApi;

/// <summary>How a call ended. The bridge implements this.</summary>
public interface IMethodInvocationResult
{
    /// <summary>The result; null for a void method.</summary>
    object? ReturnValue { get; }

    /// <summary>Whether the method threw an exception that it declares.</summary>
    bool IsFail { get; }

    /// <summary>The held exception if it has that type, or null.</summary>
    T? GetThrown<T>()
        where T : Exception;

    /// <summary>Throws the held exception, if there is one.</summary>
    void Rethrow();
}
