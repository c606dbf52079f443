using System.Reflection;
using Plastic.Escapes;
using Plastic.Planning;
using Plastic.Runtime;

namespace Plastic.Extensibility;

/// <summary>For adapters of other APIs, in which a method has only the attributes that are written on it.</summary>
public static class AttributeAccessExtensions
{
    /// <summary>
    /// The attributes of a method or a call, without those that an accessor takes from its property or event.
    /// </summary>
    [KeepsNoCall]
    public static IAttributeAccess WithoutPropertyAttributes(this IAttributeAccess method)
    {
        ArgumentNullException.ThrowIfNull(method);
        return method switch
        {
            PlasticMethod planned => ((PlasticClass)planned.PlasticClass).Accessors.Without(planned.Facts),
            Call call => new LoadedMethod(call.Method),
            _ => method,
        };
    }

    private sealed class LoadedMethod(MethodInfo method) : IAttributeAccess
    {
        public bool HasAttribute<T>()
            where T : Attribute => GetAttributes<T>().Count > 0;

        public T? GetAttribute<T>()
            where T : Attribute => GetAttributes<T>() is [var first, ..] ? first : null;

        public IReadOnlyList<T> GetAttributes<T>()
            where T : Attribute => LoadedAttributes.OfMethodAlone<T>(method);
    }
}
