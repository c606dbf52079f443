namespace Plastic;

/// <summary>
/// How a call ended: with a value, or with an exception that the method declares. Plastic implements this.
/// </summary>
public interface IMethodResult
{
    /// <summary>The result; null for a void method.</summary>
    object? ReturnValue { get; }

    /// <summary>Whether an exception is held.</summary>
    bool DidThrowCheckedException { get; }

    /// <summary>The held exception if it has that type, or null.</summary>
    T? GetCheckedException<T>()
        where T : Exception;

    /// <summary>Throws the held exception, with its stack trace, if there is one.</summary>
    void Rethrow();
}
