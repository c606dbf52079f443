using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>Makes a value for each component instance, as it is constructed.</summary>
/// <typeparam name="T">The value's type.</typeparam>
[NotTransformed]
public interface IComponentValueProvider<out T>
{
    /// <summary>The value for the instance that has these resources.</summary>
    T Get(IComponentResources resources);
}
