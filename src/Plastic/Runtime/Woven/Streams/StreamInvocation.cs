using System.Diagnostics;
using System.Threading.Tasks.Sources;

namespace Plastic.Runtime;

/// <summary>
/// Lets stream advice and the caller's enumeration take turns. The advice runs until it proceeds. The enumeration then
/// runs for as long as the caller asks for items, and its end resumes the advice.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class StreamInvocation(IStreamAdvice advice, Invocation call, CancellationToken cancellationToken)
    : ForwardingCall(call),
        IStreamInvocation,
        IValueTaskSource
{
    // Unlike a task, this resumes the advice on the enumerating thread even if that has a synchronization context.
    private ManualResetValueTaskSourceCore<bool> _resumption;
    private TaskCompletionSource _proceeded = new();
    private Task? _advice;
    private Action<object?>? _onItem;
    private ExecutionContext? _callersContext;

    /// <summary>The advice's context as it proceeded; null if the advice has changed nothing in it.</summary>
    private ExecutionContext? _advicesContext;
    private volatile bool _isStopped;

    public CancellationToken CancellationToken { get; } = cancellationToken;

    public bool HasStarted => _advice is not null;

    /// <summary>Whether the advice is waiting for an enumeration to end.</summary>
    public bool IsProceeding => _proceeded.Task.IsCompleted;

    public ValueTask ProceedAsync(Action<object?>? onItem = null)
    {
        if (IsProceeding)
        {
            throw CallErrors.StillProceeding(Method);
        }

        if (_isStopped)
        {
            return default;
        }

        var context = ExecutionContext.Capture();
        _advicesContext = context == _callersContext ? null : context;
        _onItem = onItem;
        _resumption.Reset();
        var ending = new ValueTask(this, _resumption.Version);
        _proceeded.SetResult();
        return ending;
    }

    public override void BeginWrite(int index) => throw CallErrors.AlreadyCalled(Method);

    /// <summary>Starts the advice. If the caller will block, the advice must not need its thread to go on.</summary>
    public void Start(bool callerBlocks)
    {
        var outer = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(callerBlocks ? null : outer);
        _callersContext = ExecutionContext.Capture();
        _advice = AdviseAsync();
        SynchronizationContext.SetSynchronizationContext(outer);
    }

    /// <summary>Waits until the advice proceeds, which gives true, or ends. It throws what the advice threw.</summary>
    public async ValueTask<bool> WaitForAdviceAsync()
    {
        if (!IsProceeding && !_advice!.IsCompleted)
        {
            await Task.WhenAny(_proceeded.Task, _advice).ConfigureAwait(false);
        }

        // Advice that proceeds without awaiting still lets the items through.
        if (IsProceeding && _advice is { IsFaulted: false, IsCanceled: false })
        {
            return true;
        }

        await _advice!.ConfigureAwait(false);
        return false;
    }

    /// <summary>
    /// Runs a step of the enumeration so that it sees what the advice has set, such as the current activity.
    /// </summary>
    public TResult InContext<TState, TResult>(Func<TState, TResult> step, TState state)
    {
        if (_advicesContext is null || ExecutionContext.Capture() is not { } callers)
        {
            return step(state);
        }

        ExecutionContext.Restore(_advicesContext);
        try
        {
            return step(state);
        }
        finally
        {
            _advicesContext = ExecutionContext.Capture();
            ExecutionContext.Restore(callers);
        }
    }

    public void Show<T>(T item)
    {
        if (_onItem is not null)
        {
            InContext(static pair => Tell(pair.onItem, pair.item), (onItem: _onItem, item));
        }
    }

    /// <summary>The caller wants no more items, so the advice cannot start another enumeration.</summary>
    public void Stop() => _isStopped = true;

    /// <summary>Ends the enumeration that the advice is waiting for.</summary>
    public void Resume(Exception? failure)
    {
        _proceeded = new TaskCompletionSource();
        if (failure is not null && _advice!.IsCompleted)
        {
            // The advice did not await, and the failure must not get lost.
            _advice = Task.FromException(failure);
        }
        else if (failure is not null)
        {
            _resumption.SetException(failure);
        }
        else
        {
            _resumption.SetResult(true);
        }
    }

    void IValueTaskSource.GetResult(short token) => _resumption.GetResult(token);

    ValueTaskSourceStatus IValueTaskSource.GetStatus(short token) => _resumption.GetStatus(token);

    void IValueTaskSource.OnCompleted(
        Action<object?> continuation,
        object? state,
        short token,
        ValueTaskSourceOnCompletedFlags flags
    ) => _resumption.OnCompleted(continuation, state, token, flags);

    private static bool Tell(Action<object?> onItem, object? item)
    {
        onItem(item);
        return true;
    }

    // As an async method, this keeps what the advice sets in its context from reaching the caller.
    private async Task AdviseAsync()
    {
        await advice.AdviseAsync(this).ConfigureAwait(false);
        Rethrow();
    }
}
