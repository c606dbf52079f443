using System.Diagnostics;
using System.Runtime.CompilerServices;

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

    /// <summary>Takes the method's changes, if it started in the caller's context.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AfterMethod(bool startedInCallersContext)
    {
        if (startedInCallersContext && ExecutionContext.Capture() is { } current && current != _context)
        {
            _context = current;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AfterAdvice()
    {
        if (_context is not null && _context != ExecutionContext.Capture())
        {
            ExecutionContext.Restore(_context);
        }
    }
}
