using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>One method's attributes of one type, read once.</summary>
internal sealed class KnownAttributes<T>
    where T : Attribute
{
    // The table is weak, so it keeps no assembly from unloading.
    private static readonly ConditionalWeakTable<MethodInfo, KnownAttributes<T>> ByMethod = [];

    private KnownAttributes(T[] found)
    {
        All = Array.AsReadOnly(found);
        First = found.Length > 0 ? found[0] : null;
    }

    public IReadOnlyList<T> All { get; }

    public T? First { get; }

    public static KnownAttributes<T> Of(MethodInfo method) =>
        ByMethod.GetValue(method, static key => new KnownAttributes<T>(LoadedAttributes.Of<T>(key)));
}
