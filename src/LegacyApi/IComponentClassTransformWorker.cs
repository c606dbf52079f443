using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>A worker of the old API.</summary>
[NotTransformed]
public interface IComponentClassTransformWorker
{
    /// <summary>Called for each selected class that is not static, bases before subclasses.</summary>
    void Transform(IClassTransformation transformation, IMutableComponentModel model);
}
