using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>What advice may ask about a method. An invocation class makes this on first use, and keeps it.</summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal sealed unsafe class AdvisedMethod
{
    private readonly delegate* <object, InstanceContext> _contextOf;
    private readonly ClassRuntime? _class;

    /// <summary>The result's type, and then each parameter's.</summary>
    private Type[]? _types;

    /// <summary>A <see cref="KnownAttributes{T}"/> for each type that advice has asked for.</summary>
    private object[] _attributes = [];

    /// <summary>The first of those. Most advice asks for no other.</summary>
    private object? _firstAttributes;

    private AdvisedMethod(MethodInfo method, nint contextOf, ClassRuntime? runtime)
    {
        Method = method;
        _contextOf = (delegate* <object, InstanceContext>)contextOf;
        _class = runtime;
    }

    public MethodInfo Method { get; }

    public MethodAlone Alone => field ??= new MethodAlone(Method);

    /// <summary>For a method of instances that carry a context, which the given static method reads.</summary>
    public static AdvisedMethod OfInstance(
        out AdvisedMethod known,
        RuntimeMethodHandle method,
        RuntimeTypeHandle type,
        nint contextOf
    ) => known = new AdvisedMethod(Invocation.MethodOf(method, type), contextOf, null);

    /// <summary>For a method whose calls all have the default context of its class.</summary>
    public static AdvisedMethod OfClass(
        out AdvisedMethod known,
        RuntimeMethodHandle method,
        RuntimeTypeHandle type,
        ClassRuntime runtime
    ) => known = new AdvisedMethod(Invocation.MethodOf(method, type), 0, runtime);

    public InstanceContext ContextOf(object? instance) =>
        _class is null ? _contextOf(instance!) : _class.DefaultContext(Method.DeclaringType!);

    /// <summary>The type of an argument or the result; for a reference, the type that it refers to.</summary>
    public Type TypeAt(int index)
    {
        _types ??= ReadTypes();
        return _types[index - Call.Result];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KnownAttributes<T> Attributes<T>()
        where T : Attribute => _firstAttributes is KnownAttributes<T> first ? first : FindAttributes<T>();

    private KnownAttributes<T> FindAttributes<T>()
        where T : Attribute
    {
        foreach (var candidate in _attributes)
        {
            if (candidate is KnownAttributes<T> known)
            {
                return known;
            }
        }

        return ReadAttributes<T>();
    }

    private KnownAttributes<T> ReadAttributes<T>()
        where T : Attribute
    {
        var known = KnownAttributes<T>.Of(Method);

        // The attribute's assembly may be meant to unload before the method's does.
        if (!typeof(T).IsCollectible || typeof(T).Assembly == Method.Module.Assembly)
        {
            _attributes = [.. _attributes, known];
            _firstAttributes ??= known;
        }

        return known;
    }

    private Type[] ReadTypes()
    {
        Type[] declared = [Method.ReturnType, .. Method.GetParameters().Select(parameter => parameter.ParameterType)];
        return Array.ConvertAll(declared, type => type.IsByRef ? type.GetElementType()! : type);
    }
}
