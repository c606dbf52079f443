using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>One method's attributes of one type, read once.</summary>
internal sealed class KnownAttributes<T>
    where T : Attribute
{
    // The tables are weak, so they keep no assembly from unloading.
    private static readonly ConditionalWeakTable<MethodInfo, KnownAttributes<T>> ByMethod = [];
    private static readonly ConditionalWeakTable<MethodInfo, KnownAttributes<T>> ByMethodAlone = [];

    private KnownAttributes(T[] found)
    {
        All = Array.AsReadOnly(found);
        First = found.Length > 0 ? found[0] : null;
    }

    public IReadOnlyList<T> All { get; }

    public T? First { get; }

    public static KnownAttributes<T> Of(MethodInfo method) =>
        ByMethod.GetValue(method, static key => new KnownAttributes<T>(LoadedAttributes.Of<T>(key)));

    /// <summary>Without those that an accessor takes from its property or event.</summary>
    public static KnownAttributes<T> OfMethodAlone(MethodInfo method) =>
        ByMethodAlone.GetValue(method, static key => new KnownAttributes<T>(LoadedAttributes.OfMethodAlone<T>(key)));
}
