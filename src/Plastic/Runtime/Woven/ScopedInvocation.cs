using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// An invocation with by-ref or ref-struct values. They stay on the stack of the advised call, pinned, and the
/// invocation points at them, so they remain true aliases. It counts its users, so that the call cannot return
/// while another thread is still using those pointers.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal abstract class ScopedInvocation : Invocation
{
    /// <summary>In place of an index: every value.</summary>
    private const int All = -2;

    private int _users;
    private volatile bool _closed;
    private volatile bool _gone;
    private bool _ran;
    private HashSet<int>? _written;

    protected ScopedInvocation() => IsGuarded = true;

    public virtual bool ReturnsReference => false;

    public override IMethodInvocation Proceed() => ProceedHolding();

    public sealed override void Run()
    {
        Enter(All);
        try
        {
            _ran = true;
            RunInScope();
        }
        finally
        {
            Exit(All);
        }
    }

    /// <summary>Called as the advised method returns.</summary>
    public void Close()
    {
        _closed = true;
        Interlocked.MemoryBarrier();
        for (var wait = default(SpinWait); Volatile.Read(ref _users) != 0; )
        {
            wait.SpinOnce();
        }

        _gone = true;
    }

    /// <summary>The value behind a pointer, while there is one.</summary>
    public ref byte At(nint pointer) => ref Unsafe.AddByteOffset(ref Unsafe.NullRef<byte>(), _gone ? 0 : pointer);

    /// <summary>What the <see cref="ReturnedReference"/> behind a pointer refers to.</summary>
    public unsafe ref byte Through(nint pointer)
    {
        if (_gone)
        {
            return ref Unsafe.NullRef<byte>();
        }

#pragma warning disable CS8500 // The struct is on the stack of the advised call, so it does not move.
        return ref ((ReturnedReference*)pointer)->Value;
#pragma warning restore CS8500
    }

    /// <summary>Whether neither the method nor the advice has set an out argument.</summary>
    public bool IsUnset(int index) => !_ran && _written?.Contains(index) != true;

    /// <summary>A method that returns a reference has no default to return.</summary>
    public ref byte Returned(ref byte result) =>
        ref Unsafe.IsNullRef(ref result) && !_ran ? ref CallErrors.NoReference(Method) : ref result;

    public sealed override void Enter(int index)
    {
        if (index == All || IsScoped(index))
        {
            Interlocked.Increment(ref _users);
            if (
                _closed
                || (index == Result && ReturnsReference && Unsafe.IsNullRef(ref Locate(Result, write: false, out _)))
            )
            {
                Interlocked.Decrement(ref _users);
                throw _closed ? CallErrors.OutOfScope(Method) : CallErrors.NotAnObject(Method, Result);
            }
        }
    }

    public sealed override void Exit(int index)
    {
        if (index == All || IsScoped(index))
        {
            Interlocked.Decrement(ref _users);
        }
    }

    public sealed override void BeginWrite(int index) =>
        (_written ??= []).Add(
            index == Result && ReturnsReference ? throw CallErrors.NotAnObject(Method, Result) : index
        );

    public abstract bool IsScoped(int index);

    public abstract void RunInScope();

    protected sealed override bool CanBox(int index, Type type) =>
        base.CanBox(index, type) && !type.IsByRefLike && !(index == Result && ReturnsReference);
}
