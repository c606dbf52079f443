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

    /// <summary>The caller's thread, until the advice has returned; then 0.</summary>
    private int _thread;

    public void BeforeAdvice()
    {
        _context = ExecutionContext.Capture();
        _thread = Environment.CurrentManagedThreadId;
    }

    /// <summary>Whether the method is about to run on the caller's thread, in the caller's own context.</summary>
    public readonly bool IsCurrent() =>
        _thread == Environment.CurrentManagedThreadId && _context == ExecutionContext.Capture();

    /// <summary>Takes the changes of a method that started in the caller's context.</summary>
    public void TakeChanges() => _context = ExecutionContext.Capture() ?? _context;

    public void AfterAdvice()
    {
        _thread = 0;
        if (_context is not null && _context != ExecutionContext.Capture())
        {
            ExecutionContext.Restore(_context);
        }
    }
}
