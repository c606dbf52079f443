using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using SystemTask = System.Threading.Tasks.Task;

namespace Plastic.Runtime;

/// <summary>
/// Runs async advice and makes the task that the caller gets. Where the advice changes nothing, the caller sees what
/// the method gave: its task's status, token and exceptions, a null task, or an exception thrown before there was a
/// task. It gets the very task if that is complete, or if the advice hands it on without awaiting it.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal static class AsyncAdvice
{
    public static ValueTask<T> ValueTaskOf<T>(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<T>(call);
        if (Start(advice, invocation) is { } running)
        {
            return new ValueTask<T>(Outcome<Task<T>, T>(running, invocation).Unwrap());
        }

        return invocation.IsAsGiven ? invocation.Given<ValueTask<T>>() : new ValueTask<T>(invocation.Value);
    }

    public static ValueTask ValueTask(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<Nothing>(call);
        if (Start(advice, invocation) is { } running)
        {
            return new ValueTask(Outcome<SystemTask, Nothing>(running, invocation).Unwrap());
        }

        return invocation.IsAsGiven ? invocation.Given<ValueTask>() : default;
    }

    public static Task<T>? TaskOf<T>(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<T>(call);
        if (Start(advice, invocation) is { } running)
        {
            return Outcome<Task<T>, T>(running, invocation).Unwrap();
        }

        return invocation.IsAsGiven ? invocation.Given<Task<T>?>() : SystemTask.FromResult(invocation.Value);
    }

    public static SystemTask? Task(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = new AsyncInvocation<Nothing>(call);
        if (Start(advice, invocation) is { } running)
        {
            return Outcome<SystemTask, Nothing>(running, invocation).Unwrap();
        }

        return invocation.IsAsGiven ? invocation.Given<SystemTask?>() : SystemTask.CompletedTask;
    }

    /// <summary>
    /// The advice's task; null if the advice has already ended well, or has handed the method's task on.
    /// </summary>
    [SuppressMessage("Reliability", "CA2012", Justification = "TryHandOn only compares the ValueTask.")]
    private static SystemTask? Start<T>(IAsyncMethodAdvice advice, AsyncInvocation<T> invocation)
    {
        var pending = invocation.Advise(advice);
        if (invocation.HeldException is null)
        {
            if (invocation.TryHandOn(pending))
            {
                return null;
            }

            if (pending.IsCompletedSuccessfully)
            {
                pending.GetAwaiter().GetResult();
                return null;
            }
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

    /// <summary>Waits for the advice, and gives the task whose outcome the caller is to see.</summary>
    private static async Task<TTask> Outcome<TTask, T>(SystemTask running, AsyncInvocation<T> invocation)
        where TTask : SystemTask
    {
        try
        {
            await running.ConfigureAwait(false);
            invocation.Rethrow();
            return (TTask)(SystemTask)SystemTask.FromResult(invocation.Value);
        }
        catch (Exception e)
        {
            if (invocation.Source is TTask source && IsFailureOf(source, e))
            {
                return source;
            }

            throw;
        }
    }

    /// <summary>Whether awaiting the task throws this exception.</summary>
    private static bool IsFailureOf(SystemTask task, Exception exception)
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
}
