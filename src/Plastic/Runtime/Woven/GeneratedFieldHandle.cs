using System.Runtime.CompilerServices;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>
/// Woven code that reaches one field for its handles. It declines whatever it was not written for, such as a value of
/// the wrong type. The handle then reports the error, or uses reflection.
/// </summary>
internal abstract class GeneratedFieldHandle
{
    /// <summary>Whether a value can be stored as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Takes<T>(object? value, out T? typed)
    {
        if (value is T fitting and not StandInType)
        {
            typed = fitting;
            return true;
        }

        typed = default;
        return value is null && default(T) is null;
    }

    public virtual bool TryGet(object? instance, out object? value)
    {
        value = null;
        return false;
    }

    public virtual bool TrySet(object? instance, object? value) => false;
}
