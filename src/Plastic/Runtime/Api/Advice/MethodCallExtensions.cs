using System.Runtime.CompilerServices;
using Plastic.Escapes;
using Plastic.Model;
using Plastic.Runtime;

namespace Plastic;

/// <summary>
/// Access to the values of a call. The typed members box nothing when the type is exactly that of the value. With any
/// other type, and on a mock, they use the members of <see cref="IMethodCall"/>.
/// </summary>
public static class MethodCallExtensions
{
    /// <summary>Reads an argument.</summary>
    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T GetParameter<T>(this IMethodCall call, int index) =>
        index >= 0 ? Read<T>(call, index) : (T)call[index]!;

    /// <summary>Sets an argument.</summary>
    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetParameter<T>(this IMethodCall call, int index, T value)
    {
        if (index >= 0)
        {
            Write(call, index, value);
        }
        else
        {
            call[index] = value;
        }
    }

    /// <summary>
    /// A copy of the call's arguments as they are now, in order. One that cannot be an object, such as a span, is given
    /// as a placeholder that prints its type and equals nothing else.
    /// </summary>
    [KeepsNoCall]
    public static object?[] GetArguments(this IMethodCall call)
    {
        ArgumentNullException.ThrowIfNull(call);
        var arguments = new object?[call.ParameterCount];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = (call as Call)?.UnboxableTypeAt(i) is { } type ? new Placeholder(type) : call[i];
        }

        return arguments;
    }

    /// <summary>Reads the result.</summary>
    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T GetReturnValue<T>(this IMethodCall call) => Read<T>(call, Call.Result);

    /// <summary>Sets the result, and clears a held exception.</summary>
    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetReturnValue<T>(this IMethodCall call, T value) => Write(call, Call.Result, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(IMethodCall call, int index)
    {
        if (call is Invocation plain)
        {
            var offset = plain.OffsetOf(index, typeof(T));
            if (offset != 0)
            {
                return plain.ValueAt<T>(offset);
            }
        }

        return ReadAny<T>(call, index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write<T>(IMethodCall call, int index, T value)
    {
        if (call is Invocation { HeldException: null } plain)
        {
            var offset = plain.OffsetOf(index, typeof(T));
            if (offset != 0)
            {
                plain.ValueAt<T>(offset) = value;
                return;
            }
        }

        WriteAny(call, index, value);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T ReadAny<T>(IMethodCall call, int index)
    {
        if (call is Call own && own.TryRead<T>(index, out var typed))
        {
            return typed;
        }

        var value = index == Call.Result ? call.ReturnValue : call[index];
        if (!Values.Fits<T>(value))
        {
            throw CallErrors.ReadAs(call, index, value, typeof(T));
        }

        return (T)value!;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteAny<T>(IMethodCall call, int index, T value)
    {
        if (call is Call own && own.TryWrite(index, value))
        {
            return;
        }

        if (index == Call.Result)
        {
            call.ReturnValue = value;
        }
        else
        {
            call[index] = value;
        }
    }

    private sealed class Placeholder(Type type)
    {
        public override string ToString() => ReflectedTypes.Describe(type).ToString();
    }
}
