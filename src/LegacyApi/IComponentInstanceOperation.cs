using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>Code that runs before or after a method.</summary>
[NotTransformed]
public interface IComponentInstanceOperation
{
    /// <summary>Runs for the component that was called.</summary>
    void Invoke(IComponentInstance instance);
}
