namespace Plastic;

/// <summary>
/// One enumeration of a method's result. The method has returned already, so its arguments can only be read, and the
/// call has no return value. Plastic implements this.
/// </summary>
public interface IStreamInvocation : IMethodCall
{
    /// <summary>The token that the caller gave to the enumeration of an <see cref="IAsyncEnumerable{T}"/>.</summary>
    CancellationToken CancellationToken { get; }

    /// <summary>
    /// Hands the items to the caller, one each time it asks. The task ends when the items do or the caller stops
    /// early, and has any exception of the enumeration. Proceeding again enumerates again from the start.
    /// </summary>
    /// <param name="onItem">Sees each item just before the caller does.</param>
    ValueTask ProceedAsync(Action<object?>? onItem = null);
}
