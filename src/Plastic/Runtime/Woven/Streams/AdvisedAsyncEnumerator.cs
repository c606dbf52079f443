using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>Enumerates an async stream while stream advice proceeds.</summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class AdvisedAsyncEnumerator<T>(IAsyncEnumerable<T> items, StreamInvocation invocation)
    : IAsyncEnumerator<T>
{
    private IAsyncEnumerator<T>? _inner;
    private bool _hasEnded;

    public T Current { get; private set; } = default!;

    public async ValueTask<bool> MoveNextAsync()
    {
        if (!_hasEnded && !invocation.HasStarted)
        {
            invocation.Start(callerBlocks: false);
        }

        while (_inner is not null || await WaitForAdviceAsync().ConfigureAwait(false))
        {
            Exception? failure = null;
            try
            {
                if (await invocation.InContext(static self => self.StepAsync(), this).ConfigureAwait(false))
                {
                    Current = _inner!.Current;
                    invocation.Show(Current);
                    return true;
                }
            }
            catch (Exception e)
            {
                failure = e;
            }

            await EndEnumerationAsync(failure).ConfigureAwait(false);
        }

        return false;
    }

    public async ValueTask DisposeAsync()
    {
        invocation.Stop();
        if (_inner is not null)
        {
            await EndEnumerationAsync(null).ConfigureAwait(false);
            await WaitForAdviceAsync().ConfigureAwait(false);
        }

        _hasEnded = true;
    }

    private ValueTask<bool> StepAsync()
    {
        _inner ??= items.GetAsyncEnumerator(invocation.CancellationToken);
        return _inner.MoveNextAsync();
    }

    private async ValueTask EndEnumerationAsync(Exception? failure)
    {
        var inner = _inner;
        _inner = null;
        try
        {
            await invocation.InContext(static open => open?.DisposeAsync() ?? default, inner).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            failure = e;
        }

        invocation.Resume(failure);
    }

    private async ValueTask<bool> WaitForAdviceAsync()
    {
        if (_hasEnded)
        {
            return false;
        }

        // It stays ended if the advice throws.
        _hasEnded = true;
        _hasEnded = !await invocation.WaitForAdviceAsync().ConfigureAwait(false);
        return !_hasEnded;
    }
}
