using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>Checks and conversions of the values that workers hand to woven code.</summary>
[StackTraceHidden]
internal static class Values
{
    public static bool Fits<T>(object? value) => value is T || (value is null && default(T) is null);

    public static bool Fits(Type type, object? value) =>
        value is null
            ? !type.IsValueType || Nullable.GetUnderlyingType(type) is not null
            : value.GetType() == type || type.IsInstanceOfType(value);

    /// <summary>A value for a field. Null gives the default.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ForField<T>(object? value, string field) =>
        value is T typed and not StandInType ? typed : Convert<T>(value, field);

    public static Exception ReadOnly(string field) =>
        new InvalidOperationException($"The field {field} is read-only: a worker injected it or made it so.");

    public static object Conduit(object? conduit, string field) =>
        conduit
        ?? throw new InvalidOperationException(
            $"The conduit computed for {field} is null. Return one for each instance."
        );

    /// <summary>Whether a call changed the copy of a field that it was given.</summary>
    public static bool Differs<T>(ref T before, ref T after)
    {
        if (!typeof(T).IsValueType)
        {
            return !ReferenceEquals(before, after);
        }

        var one = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, byte>(ref before), Unsafe.SizeOf<T>());
        var other = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, byte>(ref after), Unsafe.SizeOf<T>());

        // A garbage collection during the comparison can change the bytes of a reference that both values hold.
        while (!one.SequenceEqual(other))
        {
            var collections = GC.CollectionCount(0);
            if (!one.SequenceEqual(other) && collections == GC.CollectionCount(0))
            {
                return true;
            }
        }

        return false;
    }

    public static string Describe(object? value, Type wanted) =>
        value is null ? "null" : Describe(value.GetType(), wanted);

    /// <summary>Names a type that is not the wanted one, and explains it if the two look alike.</summary>
    public static string Describe(Type actual, Type wanted)
    {
        var name = ReflectedTypes.Describe(actual).ToString();
        if (!HasTwin(actual, wanted))
        {
            return name;
        }

        return $"{name} of another load context "
            + "(a type declared in a transformed assembly is not the host's type of that name)";
    }

    /// <summary>Whether a type is, derives from or implements another type that has the wanted one's name.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.OnlyCompares)]
    public static bool HasTwin(Type actual, Type wanted) =>
        actual
            .GetInterfaces()
            .Concat(Lineage(actual))
            .Any(type => type != wanted && ReflectedTypes.Describe(type).Equals(ReflectedTypes.Describe(wanted)));

    public static IEnumerable<Type> Lineage(Type type)
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    private static T Convert<T>(object? value, string field) =>
        (value is Type type ? StandInType.Unwrap(type) : value) switch
        {
            null => default!,
            T typed => typed,
            _ => throw new InvalidCastException(
                $"The field {field} is {ReflectedTypes.Describe(typeof(T))}, "
                    + $"and cannot take {Describe(value, typeof(T))}."
            ),
        };
}
