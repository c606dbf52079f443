using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>Stands for the result of a task that has none.</summary>
internal readonly struct Nothing;

/// <summary>A call as async advice sees it: the arguments of the plain invocation, and the awaited result.</summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class AsyncInvocation<T>(Invocation call) : ForwardingCall(call), IAsyncMethodInvocation
{
    private T _value = default!;
    private CallerContext _caller;

    /// <summary>Whether the result of <see cref="Source"/> is still to be taken, once that task succeeds.</summary>
    private bool _isResultDue;

    /// <summary>Whether the method has returned a task, and the advice has not set another result since.</summary>
    private bool _hasGiven;
    private bool _isHandedOn;

    /// <summary>
    /// The tasks that were still running when the advice proceeded again, oldest first. A try counts until a later
    /// one succeeds.
    /// </summary>
    private Task[]? _earlier;

    /// <summary>How many tasks of <see cref="AwaitHolding"/> still refer to this object.</summary>
    private int _holding;

    public AdviceCompletion<T> Completion => field ??= new AdviceCompletion<T>(this);

    public T Value
    {
        get
        {
            TakeResult();
            return _value;
        }
    }

    /// <summary>The method's task, unless it had succeeded already.</summary>
    public Task? Source { get; private set; }

    /// <summary>Whether the caller may have the very task that the method returned.</summary>
    public bool IsAsGiven => _hasGiven && (Source is null || Source.IsCompletedSuccessfully || _isHandedOn);

    /// <summary>What the method threw before it had a task to return.</summary>
    public Exception? ThrownDirectly { get; private set; }

    /// <summary>A success that is still to be taken clears the held exception, here and in the methods below.</summary>
    public new bool DidThrowCheckedException
    {
        get
        {
            TakeResult();
            return base.DidThrowCheckedException;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AsyncInvocation<T> Of(Invocation call)
    {
        if (call.View is not AsyncInvocation<T> invocation)
        {
            invocation = new AsyncInvocation<T>(call);
            call.View = invocation;
        }

        return invocation;
    }

    /// <summary>Called when the advice has ended. If the plain invocation is a spare, both forget the call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release()
    {
        if (!Inner.IsRented)
        {
            return;
        }

        // A task that the advice has left behind must not touch a later call.
        if (Volatile.Read(ref _holding) > 0)
        {
            Inner.View = null;
        }

        _value = default!;
        _caller = default;
        _isResultDue = false;
        _hasGiven = false;
        _isHandedOn = false;
        _earlier = null;
        Source = null;
        ThrownDirectly = null;
        HeldException = null;
        Inner.Release();
    }

    public new TException? GetCheckedException<TException>()
        where TException : Exception => DidThrowCheckedException ? HeldException as TException : null;

    public new void SetCheckedException(Exception exception)
    {
        TakeResult();
        base.SetCheckedException(exception);
    }

    public new void Rethrow()
    {
        TakeResult();
        base.Rethrow();
    }

    /// <summary>What the method returned. The type is its return type.</summary>
    public ref TTask Given<TTask>() => ref Unsafe.As<byte, TTask>(ref Inner.Locate(Result, write: false, out _));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask Advise(IAsyncMethodAdvice advice)
    {
        ValueTask pending;
        var hasReturned = false;
        _caller.BeforeAdvice();
        try
        {
            pending = advice.AdviseAsync(this);
            hasReturned = true;
        }
        finally
        {
            if (!hasReturned)
            {
                EndAfterThrow();
            }
        }

        // Outside the finally, this shares one look-up of the thread with BeforeAdvice.
        _caller.AfterAdvice();
        return pending;
    }

    /// <summary>
    /// Whether the advice has returned what <see cref="ProceedAsync"/> gave it, and so has nothing left to do.
    /// </summary>
    public bool TryHandOn(ValueTask returned)
    {
        var isMethodsTask = _hasGiven && Source is not null && returned == new ValueTask(Source);
        _isHandedOn = isMethodsTask && HeldException is null;
        return _isHandedOn;
    }

    // This is inlined in the advice, because copying a ValueTask that a call has just returned stalls the processor.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask ProceedAsync() => RunMethod() is { } task ? new ValueTask(task) : default;

    public override ref byte Locate(int index, bool write, out Type? type)
    {
        if (index != Result)
        {
            return ref Inner.Locate(index, write, out type);
        }

        TakeResult();
        type = typeof(T) == typeof(Nothing) ? null : typeof(T);
        return ref Unsafe.As<T, byte>(ref _value);
    }

    public override object? Box(int index, ref byte place) => _value;

    public override void Store(int index, object? value) => _value = (T)value!;

    public override void BeginWrite(int index)
    {
        if (index == Result)
        {
            TakeResult();
            _hasGiven = false;
        }
        else
        {
            Inner.BeginWrite(index);
        }
    }

    /// <summary>Runs the method. Returns what the advice is to await, or null if there is nothing to wait for.</summary>
    private Task? RunMethod()
    {
        TakeResult();
        if (_isResultDue && Source is { IsFaulted: false, IsCanceled: false } running)
        {
            _earlier = [.. _earlier ?? [], running];
        }

        Source = null;
        _isResultDue = false;
        _hasGiven = false;
        var isInCallersContext = _caller.IsCurrent();
        try
        {
            Inner.Run();
        }
        catch (Exception e)
        {
            _caller.AfterMethod(isInCallersContext);
            ThrownDirectly = e;
            HeldException = Inner.Declares(e) ? e : null;
            return HeldException is null ? Task.FromException(e) : null;
        }

        _caller.AfterMethod(isInCallersContext);
        _hasGiven = true;
        if (UnfinishedTask() is not { } source)
        {
            _earlier = null;
            HeldException = null;
            return null;
        }

        Source = source;
        _isResultDue = true;
        return Inner.MayDeclare ? AwaitHolding(source) : source;
    }

    // Out of line, so that the finally which calls this is small enough for the JIT to copy into the usual path.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndAfterThrow()
    {
        _caller.AfterAdvice();
        Release();
    }

    /// <summary>
    /// The method's task; null if it has succeeded, when its result is taken, or if the method returned null.
    /// </summary>
    [SuppressMessage("Reliability", "CA2012", Justification = "The ValueTask is preserved.")]
    private Task? UnfinishedTask()
    {
        // A ValueTask may be used only once, unless it is preserved. That costs nothing for a result or a Task.
        ref var result = ref Inner.Locate(Result, write: false, out var type);
        if (type == typeof(ValueTask<T>))
        {
            ref var valued = ref Unsafe.As<byte, ValueTask<T>>(ref result);
            valued = valued.Preserve();
            if (!valued.IsCompletedSuccessfully)
            {
                return valued.AsTask();
            }

            _value = valued.Result;
            return null;
        }

        if (type == typeof(ValueTask))
        {
            ref var plain = ref Unsafe.As<byte, ValueTask>(ref result);
            plain = plain.Preserve();
            return plain.IsCompletedSuccessfully ? null : plain.AsTask();
        }

        var task = Unsafe.As<byte, Task?>(ref result);
        if (task is { IsCompletedSuccessfully: false })
        {
            return task;
        }

        if (task is Task<T> finished)
        {
            _value = finished.Result;
        }

        return null;
    }

    /// <summary>The advice awaits the method's own task, so a success takes effect when it is first needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeResult()
    {
        if (_isResultDue && Source is { IsCompletedSuccessfully: true } finished)
        {
            _isResultDue = false;
            _earlier = null;
            Take(finished);
        }
        else if (_earlier is { } earlier)
        {
            TakeLatestOf(earlier);
        }
    }

    private void TakeLatestOf(Task[] earlier)
    {
        var latest = Array.FindLastIndex(earlier, task => task.IsCompletedSuccessfully);
        if (latest >= 0)
        {
            _earlier = earlier[(latest + 1)..];
            Take(earlier[latest]);
        }
    }

    private void Take(Task succeeded)
    {
        HeldException = null;
        if (succeeded is Task<T> valued)
        {
            _value = valued.Result;
        }
    }

    /// <summary>Awaits the method's task, and holds an exception that the method declares.</summary>
    [StackTraceHidden]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private async Task AwaitHolding(Task task)
    {
        Interlocked.Increment(ref _holding);
        try
        {
            await task.ConfigureAwait(false);
        }
        catch (Exception e) when (Inner.Declares(e))
        {
            TakeResult();
            var counts = task == Source || (_earlier is { } earlier && Array.IndexOf(earlier, task) >= 0);
            if (!counts)
            {
                // A later try has succeeded, so only advice that awaits this one learns of its failure.
                throw;
            }

            HeldException = e;
        }
        finally
        {
            Interlocked.Decrement(ref _holding);
        }
    }
}
