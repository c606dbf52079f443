using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// The base of the generated invocations. Each advice layer has a sealed subclass that holds the arguments and calls
/// the next layer. <see cref="Reuse"/> decides whether one object serves many calls.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal abstract class Invocation : Call, IMethodInvocation
{
    public object? Target;

    /// <summary>Where the instance is on the stack, if <see cref="SetTarget"/> has left it there.</summary>
    private nint _targetAddress;

    private bool _isRented;

    /// <summary>Whether this is one of the <see cref="Spares"/>, and a call is using it.</summary>
    public bool IsRented => _isRented;

    /// <summary>Whether this spare is free. Async advice may have released it on another thread.</summary>
    public bool IsFree => !Volatile.Read(ref _isRented);

    /// <summary>The object that shows this invocation to async or adapted advice. It is reused along with it.</summary>
    public object? View { get; set; }

    public sealed override unsafe object? Instance =>
        _targetAddress == 0 ? Target : Unsafe.AsRef<object?>((void*)_targetAddress);

    public override MethodInfo Method => Advised!.Method;

    public override IInstanceContext InstanceContext => Advised!.ContextOf(Instance);

    public static MethodInfo MethodOf(RuntimeMethodHandle method, RuntimeTypeHandle type)
    {
        var found = MethodBase.GetMethodFromHandle(method, type)!;
        return found as MethodInfo ?? new ConstructorAsMethod((ConstructorInfo)found);
    }

    /// <summary>The type of a value that the generated class keeps as an object or a pointer.</summary>
    public Type DeclaredTypeAt(int index) => Advised!.TypeAt(index);

    /// <summary>
    /// Where a value is, for <see cref="ValueAt"/>, if it has exactly this type and may be used at any time; otherwise
    /// zero. Unlike an address, the JIT can work this number out, and then drops the test for zero.
    /// </summary>
    public virtual nint OffsetOf(int index, Type type)
    {
        ref var place = ref Locate(index, write: false, out var declared);
        return declared == type ? OffsetOfField(ref place) : 0;
    }

    /// <summary>The distance of one of this object's fields from <see cref="Target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint OffsetOfField(ref byte field) => Unsafe.ByteOffset(ref Unsafe.As<object?, byte>(ref Target), ref field);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T ValueAt<T>(nint offset) => ref Unsafe.As<object?, T>(ref Unsafe.AddByteOffset(ref Target, offset));

    public void Rent() => _isRented = true;

    /// <summary>
    /// Sets the instance for plain advice. A spare only points at the argument, which outlasts the advice, because
    /// storing a reference on the heap would be a sixth of the call's cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void SetTarget(ref object? argument)
    {
        if (_isRented)
        {
            _targetAddress = (nint)Unsafe.AsPointer(ref argument);
        }
        else
        {
            Target = argument;
        }
    }

    /// <summary>Ends a call of a spare. It forgets that call, and so keeps none of the caller's objects alive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public virtual void Release()
    {
        Target = null;
        _targetAddress = 0;
        HeldException = null;
        Volatile.Write(ref _isRented, false);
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
