using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>
/// Makes the caller's task for async advice that has not yet ended well, and releases the invocation when it ends. If
/// the advice passes on the method's failure, that task fails exactly as the method's did.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class AdviceCompletion<T>(AsyncInvocation<T> invocation)
{
#if NET9_0_OR_GREATER
    private Action? _onEnded;
    private Task? _advice;
    private TaskCompletionSource<T>? _withResult;
    private TaskCompletionSource? _withoutResult;
#endif

    public Task<T> WithResult(Task advice)
    {
#if NET9_0_OR_GREATER
        if (!advice.IsCompleted)
        {
            var source = new TaskCompletionSource<T>();
            _withResult = source;
            Await(advice);
            return source.Task;
        }
#endif
        return Outcome<Task<T>>(advice, advice.IsCompleted).Unwrap();
    }

    public Task WithoutResult(Task advice)
    {
#if NET9_0_OR_GREATER
        if (!advice.IsCompleted)
        {
            var source = new TaskCompletionSource();
            _withoutResult = source;
            Await(advice);
            return source.Task;
        }
#endif
        return Outcome<Task>(advice, advice.IsCompleted).Unwrap();
    }

#if NET9_0_OR_GREATER
    // This allocates less than Outcome does. It needs SetFromTask, which .NET 8 lacks.
    private void Await(Task advice)
    {
        _advice = advice;
        _onEnded ??= OnEnded;
        advice.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(_onEnded);
    }

    private void OnEnded()
    {
        // Once the invocation is released, another call may use this object.
        var advice = _advice!;
        var withResult = _withResult;
        var withoutResult = _withoutResult;
        _advice = null;
        _withResult = null;
        _withoutResult = null;

        if (!advice.IsCompletedSuccessfully || invocation.DidThrowCheckedException)
        {
            withResult?.SetFromTask(Outcome<Task<T>>(advice, endedAtOnce: false).Unwrap());
            withoutResult?.SetFromTask(Outcome<Task>(advice, endedAtOnce: false).Unwrap());
            return;
        }

        var value = invocation.Value;
        invocation.Release();
        withResult?.SetResult(value);
        withoutResult?.SetResult();
    }
#endif

    /// <summary>
    /// Whether throwing this exception would lose part of a task's failure: its status, token or further exceptions.
    /// If not, the exception is thrown on, and its stack trace keeps the advice's line.
    /// </summary>
    private static bool IsMoreThan(Task task, Exception exception) =>
        exception is OperationCanceledException || task.Exception?.InnerExceptions.Count > 1;

    /// <summary>Whether awaiting the task throws this exception.</summary>
    private static bool IsFailureOf(Task task, Exception exception)
    {
        if (!task.IsCanceled)
        {
            return task.Exception?.InnerException == exception;
        }

        if (exception is TaskCanceledException made && made.Task == task)
        {
            return true;
        }

        // A cancelled task may hold the exception that cancelled it, and shows it in no other way.
        try
        {
            task.GetAwaiter().GetResult();
            return false;
        }
        catch (OperationCanceledException held)
        {
            return held == exception;
        }
    }

    /// <summary>Waits for the advice, and gives the task whose outcome the caller is to see.</summary>
    /// <param name="advice">The advice's task.</param>
    /// <param name="endedAtOnce">Whether the caller can still be given the method's very task.</param>
    private async Task<TTask> Outcome<TTask>(Task advice, bool endedAtOnce)
        where TTask : Task
    {
        try
        {
            await advice.ConfigureAwait(false);
            invocation.Rethrow();
            return (TTask)(Task)Task.FromResult(invocation.Value);
        }
        catch (Exception e)
        {
            if (invocation.Source is TTask source && (endedAtOnce || IsMoreThan(source, e)) && IsFailureOf(source, e))
            {
                return source;
            }

            throw;
        }
        finally
        {
            invocation.Release();
        }
    }
}
