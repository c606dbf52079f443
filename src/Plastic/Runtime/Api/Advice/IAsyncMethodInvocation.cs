namespace Plastic;

/// <summary>One call, as async advice sees it. Plastic implements this.</summary>
public interface IAsyncMethodInvocation : IMethodCall
{
    /// <summary>
    /// Runs the rest of the advice and the method, and awaits its task. It may be called again, for a retry.
    /// </summary>
    ValueTask ProceedAsync();
}
