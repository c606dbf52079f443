using System.Diagnostics;
using System.Runtime.CompilerServices;
using Plastic.Escapes;

namespace Plastic.Runtime;

/// <summary>
/// What a woven assembly calls in place of the methods of <see cref="IAttributeAccess"/>. Those are generic and
/// virtual, so the runtime looks up their target at each call, and the JIT cannot inline them.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal static class AttributeCalls
{
    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasAttribute<T>(IAttributeAccess access)
        where T : Attribute => access is Call call ? call.HasAttribute<T>() : access.HasAttribute<T>();

    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T? GetAttribute<T>(IAttributeAccess access)
        where T : Attribute => access is Call call ? call.GetAttribute<T>() : access.GetAttribute<T>();

    [KeepsNoCall]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IReadOnlyList<T> GetAttributes<T>(IAttributeAccess access)
        where T : Attribute => access is Call call ? call.GetAttributes<T>() : access.GetAttributes<T>();
}
