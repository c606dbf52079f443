using System.Reflection;

namespace Plastic.Runtime;

/// <summary>A loaded method's attributes, without those that an accessor takes from its property or event.</summary>
internal sealed class MethodAlone(MethodInfo method) : IAttributeAccess
{
    public bool HasAttribute<T>()
        where T : Attribute => GetAttribute<T>() is not null;

    public T? GetAttribute<T>()
        where T : Attribute => KnownAttributes<T>.OfMethodAlone(method).First;

    public IReadOnlyList<T> GetAttributes<T>()
        where T : Attribute => KnownAttributes<T>.OfMethodAlone(method).All;
}
