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

    /// <summary>Null unless the advice has proceeded while the method was still running. It then has every task.</summary>
    private OverlappingTries<T>? _overlapping;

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
    public bool IsAsGiven => _hasGiven && (_isHandedOn || HasOneSuccess);

    /// <summary>What the method threw before it had a task to return.</summary>
    public Exception? ThrownDirectly { get; private set; }

    private bool HasOneSuccess => _overlapping is null && (Source is null || Source.IsCompletedSuccessfully);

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
        _overlapping = null;
        Source = null;
        ThrownDirectly = null;
        HeldException = null;
        Inner.Release();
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
        _isHandedOn = _hasGiven && Source is not null && returned == new ValueTask(Source);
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
        if (_isResultDue && Source is Task<T> { IsFaulted: false, IsCanceled: false } earlier)
        {
            _overlapping = new OverlappingTries<T>();
            _overlapping.Add(earlier);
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
            HeldException = null;
            return null;
        }

        Source = source;
        if (_overlapping is null)
        {
            _isResultDue = true;
        }
        else
        {
            _overlapping.Add((Task<T>)source);
        }

        var mayHold = Inner.MayDeclare || HeldException is not null;
        return mayHold ? AwaitHolding(source) : source;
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

        _value = task is Task<T> finished ? finished.Result : default!;
        return null;
    }

    /// <summary>The advice awaits the method's own task, so the result is fetched when it is first needed.</summary>
    private void TakeResult()
    {
        if (_isResultDue && Source is Task<T> { IsCompletedSuccessfully: true } finished)
        {
            _value = finished.Result;
            _isResultDue = false;
        }
        else if (_overlapping?.TakeLatest() is { } latest)
        {
            _value = latest.Result;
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
            HeldException = null;
        }
        catch (Exception e) when (Inner.Declares(e))
        {
            HeldException = e;
        }
        finally
        {
            Interlocked.Decrement(ref _holding);
        }
    }
}
