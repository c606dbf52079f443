namespace Pages.Host;

/// <summary>One render phase of one component.</summary>
public sealed class RenderEvent
{
    /// <summary>Whether a method has returned false.</summary>
    public bool IsAborted { get; private set; }

    /// <summary>Takes the result of a method, and returns <see cref="IsAborted"/>.</summary>
    public bool StoreResult(object? result) => IsAborted |= result is false;
}
