using System.Runtime.CompilerServices;
using Plastic.Runtime;

namespace Plastic;

/// <summary>Typed access to a call. Nothing is boxed when the type is exact; otherwise, and on a mock, these use the members of <see cref="IMethodCall"/>.</summary>
public static class MethodCallExtensions
{
    /// <summary>Reads an argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T GetParameter<T>(this IMethodCall call, int index) =>
        index >= 0 && call is Call typed && typed.TryRead<T>(index, out var value) ? value : Unbox<T>(call, index, call[index]);

    /// <summary>Sets an argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetParameter<T>(this IMethodCall call, int index, T value)
    {
        if (!(index >= 0 && call is Call typed && typed.TryWrite(index, value)))
        {
            call[index] = value;
        }
    }

    /// <summary>Reads the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T GetReturnValue<T>(this IMethodCall call) =>
        call is Call typed && typed.TryRead<T>(Call.Result, out var value) ? value : Unbox<T>(call, Call.Result, call.ReturnValue);

    /// <summary>Sets the result, and clears a held exception.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetReturnValue<T>(this IMethodCall call, T value)
    {
        if (!(call is Call typed && typed.TryWrite(Call.Result, value)))
        {
            call.ReturnValue = value;
        }
    }

    private static T Unbox<T>(IMethodCall call, int index, object? value) =>
        Values.Fits<T>(value) ? (T)value! : throw CallErrors.ReadAs(call, index, value, typeof(T));
}
