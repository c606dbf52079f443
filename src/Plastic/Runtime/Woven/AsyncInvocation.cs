using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>Stands for the result of a task that has none.</summary>
internal readonly struct Nothing;

/// <summary>A call as async advice sees it: the arguments of the plain invocation, and the awaited result.</summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed class AsyncInvocation<T>(Invocation call) : Call, IAsyncMethodInvocation
{
    private T _value = default!;
    private ContextChange? _changed;

    public T Value => _value;

    /// <summary>The task that the last proceeding gave, while its outcome is still the advice's.</summary>
    public Task? Source { get; private set; }

    public bool ReturnedNull { get; private set; }

    /// <summary>What the method threw before it had a task to return.</summary>
    public Exception? ThrownDirectly { get; private set; }

    public override object? Instance => call.Target;

    public override IInstanceContext InstanceContext => call.InstanceContext;

    public override MethodInfo Method => call.Method;

    public ValueTask ProceedAsync()
    {
        (Source, ReturnedNull) = (null, false);
        try
        {
            var before = ExecutionContext.Capture();
            call.Run();
            if (ExecutionContext.Capture() is { } after && after != before)
            {
                _changed = new ContextChange(after, Thread.CurrentThread);
            }
        }
        catch (Exception e)
        {
            ThrownDirectly = e;
            HeldException = call.Declares(e) ? e : null;
            return HeldException is null ? ValueTask.FromException(e) : default;
        }

        ref var result = ref call.Locate(Result, write: false, out var type);
        if (type == typeof(ValueTask<T>))
        {
            return Await(Unsafe.As<byte, ValueTask<T>>(ref result));
        }

        if (type == typeof(ValueTask))
        {
            return Await(Unsafe.As<byte, ValueTask>(ref result));
        }

        Source = Unsafe.As<byte, Task?>(ref result);
        ReturnedNull = Source is null;
        return Source is Task<T> valued
            ? Await(new ValueTask<T>(valued))
            : Await(Source is null ? default : new ValueTask(Source));
    }

    /// <summary>A method that is not async passes its changes to async locals on to its caller, and async advice in between would undo them.</summary>
    public void PassOnContext()
    {
        if (_changed is { } change && change.Thread == Thread.CurrentThread)
        {
            ExecutionContext.Restore(change.Context);
        }
    }

    public override ref byte Locate(int index, bool write, out Type? type)
    {
        if (index != Result)
        {
            return ref call.Locate(index, write, out type);
        }

        type = typeof(T) == typeof(Nothing) ? null : typeof(T);
        return ref Unsafe.As<T, byte>(ref _value);
    }

    public override object? Box(int index, ref byte place) => _value;

    public override void Store(int index, object? value) => _value = (T)value!;

    public override void Enter(int index) => call.Enter(index == Result ? int.MaxValue : index);

    public override void Exit(int index) => call.Exit(index == Result ? int.MaxValue : index);

    public override void BeginWrite(int index)
    {
        if (index == Result)
        {
            (Source, ReturnedNull) = (null, false);
        }
        else
        {
            call.BeginWrite(index);
        }
    }

    protected override object? Read(int index) => index == Result ? base.Read(index) : call[index];

    protected override void Write(int index, object? value)
    {
        if (index == Result)
        {
            base.Write(index, value);
        }
        else
        {
            call[index] = value;
        }
    }

    private ValueTask Await(ValueTask<T> task)
    {
        if (!task.IsCompletedSuccessfully)
        {
            return Wait(task, default);
        }

        (_value, HeldException) = (task.Result, null);
        return default;
    }

    private ValueTask Await(ValueTask task)
    {
        if (!task.IsCompletedSuccessfully)
        {
            return Wait(default, task);
        }

        task.GetAwaiter().GetResult();
        HeldException = null;
        return default;
    }

    // One of the two is the default, which is complete.
    [StackTraceHidden]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private async ValueTask Wait(ValueTask<T> valued, ValueTask plain)
    {
        try
        {
            await plain.ConfigureAwait(false);
            (_value, HeldException) = (await valued.ConfigureAwait(false), null);
        }
        catch (Exception e) when (call.Declares(e))
        {
            HeldException = e;
        }
    }

    private sealed record ContextChange(ExecutionContext Context, Thread Thread);
}
