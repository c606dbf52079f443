using System.Diagnostics;
using System.Reflection;

namespace Plastic.Runtime;

/// <summary>
/// A call as one kind of advice sees it. It has the arguments of the plain invocation, and its own result.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal abstract class ForwardingCall(Invocation inner) : Call
{
    /// <summary>An index that no invocation guards.</summary>
    private const int Unguarded = int.MaxValue;

    public override object? Instance => Inner.Target;

    public sealed override IInstanceContext InstanceContext => Inner.InstanceContext;

    public sealed override MethodInfo Method => Inner.Method;

    public sealed override AdvisedMethod? Advised => Inner.Advised;

    protected Invocation Inner { get; } = inner;

    /// <summary>Unless a subclass says otherwise, there is no result.</summary>
    public override ref byte Locate(int index, bool write, out Type? type) =>
        ref index == Result ? ref base.Locate(index, write, out type) : ref Inner.Locate(index, write, out type);

    public sealed override void Enter(int index) => Inner.Enter(index == Result ? Unguarded : index);

    public sealed override void Exit(int index) => Inner.Exit(index == Result ? Unguarded : index);

    public override void BeginWrite(int index)
    {
        if (index != Result)
        {
            Inner.BeginWrite(index);
        }
    }

    protected sealed override object? Read(int index) => index == Result ? base.Read(index) : Inner[index];

    protected sealed override void Write(int index, object? value)
    {
        if (index == Result)
        {
            base.Write(index, value);
        }
        else
        {
            // Stream advice refuses the write here.
            BeginWrite(index);
            Inner[index] = value;
        }
    }
}
