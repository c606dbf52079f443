using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// Woven code that calls one method for its handles. It declines whatever it was not written for, such as an argument
/// of the wrong type. The handle then reports the error, or uses reflection.
/// </summary>
internal abstract class GeneratedMethodHandle
{
    /// <summary>
    /// Whether an argument can be passed as it is. <see cref="Missing"/> cannot: reflection replaces it with the
    /// parameter's default.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Takes<T>(object? argument, out T? typed)
    {
        if (argument is T fitting and not Missing)
        {
            typed = fitting;
            return true;
        }

        typed = default;
        return argument is null && default(T) is null;
    }

    /// <summary>The same for an out parameter, which takes null whatever its type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TakesOut<T>(object? argument, out T? typed) => Takes(argument, out typed) || argument is null;

    public abstract bool TryInvoke(object? instance, object?[] arguments, out object? result);
}
