namespace Plastic;

/// <summary>
/// Surrounds each enumeration of the <see cref="IEnumerable{T}"/> or <see cref="IAsyncEnumerable{T}"/> that a method
/// returns. It starts when the caller asks for the first item.
/// </summary>
public interface IStreamAdvice
{
    /// <summary>Runs around one enumeration. If it does not proceed, the caller gets no items.</summary>
    ValueTask AdviseAsync(IStreamInvocation invocation);
}
