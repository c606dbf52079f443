using System.Collections;
using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>
/// Enumerates on the caller's thread while stream advice proceeds. It blocks while the advice awaits anything else.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class AdvisedEnumerator<T>(IEnumerable<T> items, StreamInvocation invocation) : IEnumerator<T>
{
    private IEnumerator<T>? _inner;
    private bool _hasEnded;

    public T Current { get; private set; } = default!;

    object? IEnumerator.Current => Current;

    public bool MoveNext()
    {
        if (!_hasEnded && !invocation.HasStarted)
        {
            invocation.Start(callerBlocks: true);
        }

        while (_inner is not null || WaitForAdvice())
        {
            Exception? failure = null;
            try
            {
                if (invocation.InContext(static self => self.Step(), this))
                {
                    invocation.Show(Current);
                    return true;
                }
            }
            catch (Exception e)
            {
                failure = e;
            }

            EndEnumeration(failure);
        }

        return false;
    }

    public void Dispose()
    {
        invocation.Stop();
        if (_inner is not null)
        {
            EndEnumeration(null);
            WaitForAdvice();
        }

        _hasEnded = true;
    }

    public void Reset() => throw new NotSupportedException("An advised enumeration cannot be reset. Start another.");

    private bool Step()
    {
        _inner ??= items.GetEnumerator();
        if (!_inner.MoveNext())
        {
            return false;
        }

        Current = _inner.Current;
        return true;
    }

    private bool DisposeInner()
    {
        var inner = _inner;
        _inner = null;
        inner?.Dispose();
        return true;
    }

    private void EndEnumeration(Exception? failure)
    {
        try
        {
            invocation.InContext(static self => self.DisposeInner(), this);
        }
        catch (Exception e)
        {
            failure = e;
        }

        invocation.Resume(failure);
    }

    private bool WaitForAdvice()
    {
        if (_hasEnded)
        {
            return false;
        }

        // It stays ended if the advice throws.
        _hasEnded = true;
        _hasEnded = !invocation.WaitForAdviceAsync().AsTask().GetAwaiter().GetResult();
        return !_hasEnded;
    }
}
