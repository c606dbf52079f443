using System.Diagnostics;
using System.Reflection;

namespace Plastic.Runtime;

/// <summary>
/// The base of the generated invocations. Each advice layer has a sealed subclass that holds the arguments and calls
/// the next layer; where the JIT inlines the advice, the object never reaches the heap.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal abstract class Invocation : Call, IMethodInvocation
{
#pragma warning disable CS0649 // Woven code assigns it.
    public object? Target;
#pragma warning restore CS0649

    /// <summary>
    /// Whether some value may be used only between <see cref="Call.Enter"/> and <see cref="Call.Exit"/>.
    /// </summary>
    public bool IsGuarded { get; protected init; }

    public sealed override object? Instance => Target;

    public static MethodInfo MethodOf(RuntimeMethodHandle method, RuntimeTypeHandle type)
    {
        var found = MethodBase.GetMethodFromHandle(method, type)!;
        return found as MethodInfo ?? new ConstructorAsMethod((ConstructorInfo)found);
    }

    public virtual IMethodInvocation Proceed()
    {
        Run();
        HeldException = null;
        return this;
    }

    /// <summary>False if the method declares no exceptions. Assemblies of format 1 do not say.</summary>
    public virtual bool MayDeclare => true;

    /// <summary>Whether the method declares this exception.</summary>
    public virtual bool Declares(Exception exception) => false;

    /// <summary>Calls the next layer with the arguments, and keeps its result.</summary>
    public abstract void Run();

    /// <summary>Takes the place of <see cref="Proceed"/> where the method declares exceptions.</summary>
    public IMethodInvocation ProceedHolding()
    {
        try
        {
            Run();
            HeldException = null;
        }
        catch (Exception e) when (Declares(e))
        {
            HeldException = e;
        }

        return this;
    }
}
