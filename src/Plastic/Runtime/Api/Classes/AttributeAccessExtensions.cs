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
            Call call => call.Advised?.Alone ?? new MethodAlone(call.Method),
            _ => method,
        };
    }
}
