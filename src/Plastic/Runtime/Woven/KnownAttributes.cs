using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// Each method's attributes of one type, read once. The table is weak, so it keeps no assembly from unloading.
/// </summary>
internal static class KnownAttributes<T>
    where T : Attribute
{
    private static readonly ConditionalWeakTable<MethodInfo, object> ByMethod = [];

    public static IReadOnlyList<T> Of(MethodInfo method) =>
        (IReadOnlyList<T>)ByMethod.GetValue(method, static key => Array.AsReadOnly(LoadedAttributes.Of<T>(key)));
}
