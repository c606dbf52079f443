using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// An invocation with by-ref or ref-struct values. They stay on the stack of the advised call, pinned, and the
/// invocation points at them, so they remain true aliases. It counts its users, so that the call cannot return
/// while another thread is still using those pointers. Any kind but <see cref="InvocationKind.New"/> is known to have
/// no other user.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal abstract class ScopedInvocation : Invocation
{
    /// <summary>The index that stands for all values at once.</summary>
    private const int All = -2;

    private int _users;
    private volatile bool _closed;
    private volatile bool _gone;
    private bool _ran;
    private bool _hasWritten;

    /// <summary>The values that advice has set. Until it sets one, these are of a spare's earlier call.</summary>
    private HashSet<int>? _written;

    public virtual bool ReturnsReference => false;

    /// <summary>A constant to the JIT, which then drops the code that keeps an invocation off the stack.</summary>
    public virtual InvocationKind Kind => InvocationKind.New;

    /// <summary>As <see cref="At"/>, for <see cref="RunInScope"/>: the advised call cannot return then.</summary>
    public static unsafe ref byte AtInScope(nint pointer) => ref *(byte*)pointer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override IMethodInvocation Proceed()
    {
        if (Kind == InvocationKind.New)
        {
            return ProceedHolding();
        }

        _ran = true;
        RunInScope();
        HeldException = null;
        return this;
    }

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

    /// <summary>The values may be used only between <see cref="Enter"/> and <see cref="Exit"/>.</summary>
    public sealed override nint OffsetOf(int index, Type type) => 0;

    /// <summary>Called when the advice has returned. Waits until no other thread is using the values.</summary>
    /// <remarks>Inlined, the wait's native calls would make each advised call set up a frame for them.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Close()
    {
        _closed = true;
        Interlocked.MemoryBarrier();
        var wait = default(SpinWait);
        while (Volatile.Read(ref _users) != 0)
        {
            wait.SpinOnce();
        }

        _gone = true;
    }

    /// <summary>Takes the place of <see cref="Close"/> after plain advice, and first throws a held exception.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish()
    {
        Rethrow();
        if (Kind == InvocationKind.New)
        {
            Close();
        }
    }

    /// <summary>Called last of all, also if the advice has thrown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Leave()
    {
        if (Kind == InvocationKind.Spare)
        {
            Release();
        }
        else if (Kind == InvocationKind.New && !_gone)
        {
            Close();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Release()
    {
        _ran = false;
        _hasWritten = false;
        base.Release();
    }

    /// <summary>The value behind a pointer; a null reference once the advised method has returned.</summary>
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUnset(int index) => !_ran && !(_hasWritten && _written!.Contains(index));

    /// <summary>Passes on the reference that the method returned. Throws if the advice never ran the method.</summary>
    public ref byte Returned(ref byte result)
    {
        if (Unsafe.IsNullRef(ref result) && !_ran)
        {
            return ref CallErrors.NoReference(Method);
        }

        return ref result;
    }

    public sealed override void Enter(int index)
    {
        if (index != All && !IsScoped(index))
        {
            return;
        }

        Count(1);
        if (_closed)
        {
            Count(-1);
            throw CallErrors.OutOfScope(Method);
        }

        if (IsReturnedReference(index) && Unsafe.IsNullRef(ref Locate(Result, write: false, out _)))
        {
            Count(-1);
            throw CallErrors.NotAnObject(Method, Result);
        }
    }

    public sealed override void Exit(int index)
    {
        if (index == All || IsScoped(index))
        {
            Count(-1);
        }
    }

    public sealed override void BeginWrite(int index)
    {
        if (IsReturnedReference(index))
        {
            throw CallErrors.NotAnObject(Method, Result);
        }

        _written ??= [];
        if (!_hasWritten)
        {
            _written.Clear();
            _hasWritten = true;
        }

        _written.Add(index);
    }

    /// <summary>Whether a value is on the stack of the advised call.</summary>
    public abstract bool IsScoped(int index);

    public abstract void RunInScope();

    protected sealed override bool CanBox(int index, Type type) =>
        base.CanBox(index, type) && !type.IsByRefLike && !IsReturnedReference(index);

    private void Count(int users)
    {
        if (Kind == InvocationKind.New)
        {
            Interlocked.Add(ref _users, users);
        }
    }

    private bool IsReturnedReference(int index) => index == Result && ReturnsReference;
}
