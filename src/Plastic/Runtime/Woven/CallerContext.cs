using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>
/// Decides which execution context the caller has after async advice returns its task. What the advice sets stays in
/// the advice. What a method that is not async sets reaches the caller, unless the advice had changed the context
/// before it proceeded: a context cannot be taken apart, so the caller then keeps its own.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal struct CallerContext
{
    private ExecutionContext? _context;

    public void BeforeAdvice() => _context = ExecutionContext.Capture();

    /// <summary>Whether the method is about to run in the caller's own context.</summary>
    public readonly bool IsCurrent() => _context == ExecutionContext.Capture();

    /// <summary>Takes the changes of a method that started in the caller's context.</summary>
    public void TakeChanges() => _context = ExecutionContext.Capture() ?? _context;

    public readonly void AfterAdvice()
    {
        if (_context is not null && _context != ExecutionContext.Capture())
        {
            ExecutionContext.Restore(_context);
        }
    }
}
