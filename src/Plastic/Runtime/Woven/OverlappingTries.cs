using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>
/// The tasks of a method that async advice has run again before an earlier run had ended, as hedging does. The last
/// to succeed gives the result.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class OverlappingTries<T>
{
    private readonly List<Task<T>> _running = [];
    private Task<T>? _latest;

    public void Add(Task<T> task)
    {
        lock (_running)
        {
            _running.Add(task);
        }

        task.ContinueWith(
            _ => NoteEnded(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
    }

    /// <summary>The last task that has succeeded since this was called before; null if none has.</summary>
    public Task<T>? TakeLatest()
    {
        lock (_running)
        {
            // The advice may resume before the continuation above has run.
            NoteEnded();
            var latest = _latest;
            _latest = null;
            return latest;
        }
    }

    private void NoteEnded()
    {
        lock (_running)
        {
            foreach (var ended in _running.FindAll(task => task.IsCompleted))
            {
                _running.Remove(ended);
                if (ended.IsCompletedSuccessfully)
                {
                    _latest = ended;
                }
            }
        }
    }
}
