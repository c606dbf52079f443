using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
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
        var invocation = AsyncInvocation<T>.Of(call);
        if (Start(advice, invocation) is { } running)
        {
            return new ValueTask<T>(invocation.Completion.WithResult(running));
        }

        var result = invocation.IsAsGiven ? invocation.Given<ValueTask<T>>() : new ValueTask<T>(invocation.Value);
        invocation.Release();
        return result;
    }

    public static ValueTask ValueTask(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = AsyncInvocation<Nothing>.Of(call);
        if (Start(advice, invocation) is { } running)
        {
            return new ValueTask(invocation.Completion.WithoutResult(running));
        }

        var result = invocation.IsAsGiven ? invocation.Given<ValueTask>() : default;
        invocation.Release();
        return result;
    }

    public static Task<T>? TaskOf<T>(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = AsyncInvocation<T>.Of(call);
        if (Start(advice, invocation) is { } running)
        {
            return invocation.Completion.WithResult(running);
        }

        var result = invocation.IsAsGiven ? invocation.Given<Task<T>?>() : SystemTask.FromResult(invocation.Value);
        invocation.Release();
        return result;
    }

    public static SystemTask? Task(IAsyncMethodAdvice advice, Invocation call)
    {
        var invocation = AsyncInvocation<Nothing>.Of(call);
        if (Start(advice, invocation) is { } running)
        {
            return invocation.Completion.WithoutResult(running);
        }

        var result = invocation.IsAsGiven ? invocation.Given<SystemTask?>() : SystemTask.CompletedTask;
        invocation.Release();
        return result;
    }

    /// <summary>
    /// The advice's task; null if the advice has already ended well, or has handed the method's task on.
    /// </summary>
    [SuppressMessage("Reliability", "CA2012", Justification = "TryHandOn only compares the ValueTask.")]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SystemTask? Start<T>(IAsyncMethodAdvice advice, AsyncInvocation<T> invocation)
    {
        var pending = invocation.Advise(advice);

        // Pending advice may go on in another thread, so what it holds counts only once it is seen to have ended.
        if (pending.IsCompletedSuccessfully && !invocation.DidThrowCheckedException)
        {
            pending.GetAwaiter().GetResult();
            return null;
        }

        if (invocation.TryHandOn(pending))
        {
            return null;
        }

        var running = pending.AsTask();
        if (running.IsCompleted && invocation.ThrownDirectly is { } direct)
        {
            ThrowIfPassedOn(direct, running, invocation);
        }

        return running;
    }

    /// <summary>What the method threw before it had a task reaches the caller in the same way.</summary>
    private static void ThrowIfPassedOn<T>(Exception direct, SystemTask advice, AsyncInvocation<T> invocation)
    {
        var isPassedOn = true;
        try
        {
            advice.GetAwaiter().GetResult();
            invocation.Rethrow();
            isPassedOn = false;
        }
        catch (Exception e) when (e != direct)
        {
            // The advice failed in its own way, which reaches the caller in the task.
            isPassedOn = false;
        }
        finally
        {
            if (isPassedOn)
            {
                invocation.Release();
            }
        }
    }
}
