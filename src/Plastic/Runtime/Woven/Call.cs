using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Plastic.Runtime;

// Woven assemblies call into this folder, and reach its internal types through IgnoresAccessChecksTo.
// The members that they use are a stored format: docs/architecture.md says what may change.

/// <summary>
/// The base of plain and async invocations. It reaches each argument and the result by its address, so that typed
/// access boxes nothing.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal abstract class Call : IMethodCall
{
    /// <summary>The index of the result among the values.</summary>
    public const int Result = -1;

    public abstract object? Instance { get; }

    public abstract IInstanceContext InstanceContext { get; }

    public abstract MethodInfo Method { get; }

    /// <summary>What is known of the method. Assemblies of format 1 do not override this.</summary>
    public virtual AdvisedMethod? Advised => null;

    public Exception? HeldException { get; set; }

    public bool DidThrowCheckedException => HeldException is not null;

    public int ParameterCount
    {
        get
        {
            var count = 0;
            while (TypeAt(count) is not null)
            {
                count++;
            }

            return count;
        }
    }

    public object? ReturnValue
    {
        get => Read(Result);
        set => Write(Result, value);
    }

    public object? this[int parameter]
    {
        get => Read(CheckParameter(parameter));
        set => Write(CheckParameter(parameter), value);
    }

    public T? GetCheckedException<T>()
        where T : Exception => HeldException as T;

    public void SetCheckedException(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        HeldException = exception;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rethrow()
    {
        if (HeldException is { } held)
        {
            Throw(held);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasAttribute<T>()
        where T : Attribute => Attributes<T>().First is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? GetAttribute<T>()
        where T : Attribute => Attributes<T>().First;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public IReadOnlyList<T> GetAttributes<T>()
        where T : Attribute => Attributes<T>().All;

    /// <summary>
    /// The address and type of an argument or the result. The type is null if there is no such value.
    /// </summary>
    public virtual ref byte Locate(int index, bool write, out Type? type)
    {
        type = null;
        return ref Unsafe.NullRef<byte>();
    }

    /// <summary>Boxes the value that <see cref="Locate"/> found. Assemblies of format 1 do not override this.</summary>
    public virtual object? Box(int index, ref byte place) => Boxing.Box(ref place, TypeAt(index)!);

    /// <summary>Unboxes an object into a value of a value type. The caller has checked the type.</summary>
    public virtual void Store(int index, object? value) => throw new UnreachableException();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead<T>(int index, out T value)
    {
        Enter(index);
        try
        {
            ref var place = ref Locate(index, write: false, out var type);
            var exact = type == typeof(T);
            value = exact ? Unsafe.As<byte, T>(ref place) : default!;
            return exact;
        }
        finally
        {
            Exit(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryWrite<T>(int index, T value)
    {
        if (TypeAt(index) != typeof(T))
        {
            return false;
        }

        BeginWrite(index);
        Enter(index);
        try
        {
            Unsafe.As<byte, T>(ref Locate(index, write: true, out _)) = value;
        }
        finally
        {
            Exit(index);
        }

        EndWrite(index);
        return true;
    }

    /// <summary>The type of a value that cannot be an object; null for any other.</summary>
    public Type? UnboxableTypeAt(int index) =>
        TypeAt(index) is { } type && (type.IsByRefLike || type.IsPointer || type.IsFunctionPointer) ? type : null;

    /// <summary>Keeps a value that lives on the caller's stack there until <see cref="Exit"/>.</summary>
    public virtual void Enter(int index) { }

    /// <summary>Must be called also after an exception, or the advised method would wait for ever.</summary>
    public virtual void Exit(int index) { }

    /// <summary>Called before advice sets a value.</summary>
    public virtual void BeginWrite(int index) { }

    protected virtual bool CanBox(int index, Type type) => !type.IsPointer && !type.IsFunctionPointer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Type? TypeAt(int index)
    {
        Locate(index, write: false, out var type);
        return type;
    }

    protected virtual object? Read(int index)
    {
        if (BoxableTypeAt(index) is not { } type)
        {
            return null;
        }

        Enter(index);
        try
        {
            ref var place = ref Locate(index, write: false, out _);
            return type.IsValueType ? Box(index, ref place) : Unsafe.As<byte, object?>(ref place);
        }
        finally
        {
            Exit(index);
        }
    }

    protected virtual void Write(int index, object? value)
    {
        var type = BoxableTypeAt(index);
        var fits = type is null ? value is null : Values.Fits(type, value);
        if (!fits)
        {
            throw CallErrors.WrongValue(Method, index, type ?? typeof(void), value);
        }

        if (type is not null)
        {
            BeginWrite(index);
            StoreObject(index, type, value);
        }

        EndWrite(index);
    }

    // Inlined, capturing the stack trace would make each advised call set up a frame for native code.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Throw(Exception held) => ExceptionDispatchInfo.Throw(held);

    private void StoreObject(int index, Type type, object? value)
    {
        Enter(index);
        try
        {
            if (type.IsValueType)
            {
                Store(index, value);
            }
            else
            {
                Unsafe.As<byte, object?>(ref Locate(index, write: true, out _)) = value;
            }
        }
        finally
        {
            Exit(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private KnownAttributes<T> Attributes<T>()
        where T : Attribute => Advised is { } advised ? advised.Attributes<T>() : KnownAttributes<T>.Of(Method);

    /// <summary>A new result takes the place of a held exception.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndWrite(int index)
    {
        if (index == Result)
        {
            HeldException = null;
        }
    }

    // A negative index would otherwise be taken for the result.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CheckParameter(int index)
    {
        if (index < 0)
        {
            throw CallErrors.NoParameter(Method, index);
        }

        return index;
    }

    /// <summary>The type of a value that is wanted as an object. Null for the result of a void method.</summary>
    private Type? BoxableTypeAt(int index)
    {
        var type = TypeAt(index);
        if (type is null && index != Result)
        {
            throw CallErrors.NoParameter(Method, index);
        }

        if (type is not null && !CanBox(index, type))
        {
            throw CallErrors.NotAnObject(Method, index);
        }

        return type;
    }
}
