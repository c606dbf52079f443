using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>Boxes a value whose type is known only at run time.</summary>
internal static class Boxing
{
#if NET9_0_OR_GREATER
    public static object? Box(ref byte value, Type type) => RuntimeHelpers.Box(ref value, type.TypeHandle);
#else
    private delegate object? Boxer(ref byte value);

    // This is slow, and rarely reached: only assemblies of format 1 need it, and they target .NET 10.
    [System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(
        "Trimming",
        "IL2060",
        Justification = "No assembly of format 1 targets .NET 8."
    )]
    [System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(
        "AOT",
        "IL3050",
        Justification = "No assembly of format 1 targets .NET 8."
    )]
    public static object? Box(ref byte value, Type type)
    {
        var method = new Boxer(BoxAs<int>).Method.GetGenericMethodDefinition().MakeGenericMethod(type);
        return method.CreateDelegate<Boxer>()(ref value);
    }

    private static object? BoxAs<T>(ref byte value) => Unsafe.As<byte, T>(ref value);
#endif
}
