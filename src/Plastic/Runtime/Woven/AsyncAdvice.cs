using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>
/// Runs async advice and makes the task that the caller gets. Where the advice changes nothing, the caller sees what
/// the method gave: all its task's exceptions, a null task, an exception thrown before there was a task, and the very
/// task if that was complete.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal static class AsyncAdvice
{
    public static ValueTask<T> ValueTaskOf<T>(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<T>(call);
        return Start(advice, invocation) is { } running
            ? new ValueTask<T>(ResultOf(running, invocation))
            : new ValueTask<T>(invocation.Value);
    }

    public static ValueTask ValueTask(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<Nothing>(call);
        return Start(advice, invocation) is { } running ? new ValueTask(ResultOf(running, invocation)) : default;
    }

    public static Task<T>? TaskOf<T>(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<T>(call);
        return Start(advice, invocation) is { } running ? Outcome<Task<T>, T>(running, invocation).Unwrap()
            : invocation.ReturnedNull ? null
            : Succeeded<Task<T>, T>(invocation);
    }

    public static Task? Task(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<Nothing>(call);
        return Start(advice, invocation) is { } running ? Outcome<Task, Nothing>(running, invocation).Unwrap()
            : invocation.ReturnedNull ? null
            : Succeeded<Task, Nothing>(invocation);
    }

    /// <summary>Null if the advice has already ended well.</summary>
    private static Task? Start<T>(IAsyncMethodAdvice advice, AsyncInvocation<T> invocation)
    {
        var pending = advice.AdviseAsync(invocation);
        invocation.PassOnContext();
        if (pending.IsCompletedSuccessfully && invocation.HeldException is null)
        {
            pending.GetAwaiter().GetResult();
            return null;
        }

        var running = pending.AsTask();
        if (running.IsCompleted && invocation.ThrownDirectly is { } direct)
        {
            try
            {
                running.GetAwaiter().GetResult();
                invocation.Rethrow();
            }
            catch (Exception e) when (e != direct)
            {
                // The advice failed in its own way, which reaches the caller in the task.
            }
        }

        return running;
    }

    private static TTask Succeeded<TTask, T>(AsyncInvocation<T> invocation)
        where TTask : Task =>
        (TTask)(
            invocation.Source is TTask { IsCompletedSuccessfully: true } same
                ? same
                : (Task)System.Threading.Tasks.Task.FromResult(invocation.Value)
        );

    private static async Task<T> ResultOf<T>(Task running, AsyncInvocation<T> invocation)
    {
        await running.ConfigureAwait(false);
        invocation.Rethrow();
        return invocation.Value;
    }

    private static async Task<TTask> Outcome<TTask, T>(Task running, AsyncInvocation<T> invocation)
        where TTask : Task
    {
        try
        {
            await ResultOf(running, invocation).ConfigureAwait(false);
            return Succeeded<TTask, T>(invocation);
        }
        catch (Exception e)
            when (invocation.Source is TTask { IsFaulted: true } same && same.Exception?.InnerException == e)
        {
            return same;
        }
    }
}
