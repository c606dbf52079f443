namespace Plastic;

/// <summary>One call, as plain advice sees it. Plastic implements this.</summary>
public interface IMethodInvocation : IMethodCall
{
    /// <summary>
    /// Runs the rest of the advice and the method. It may be called never, again, or after the advice has returned,
    /// unless a by-ref or ref-struct value has gone out of scope by then.
    /// </summary>
    /// <returns>This invocation.</returns>
    IMethodInvocation Proceed();
}
