using Plastic.Abstractions;

namespace Plastic;

/// <summary>A worker of the new API. The classes that it sees become components.</summary>
[NotTransformed]
public interface IComponentClassTransformWorker2
{
    /// <summary>Called for each selected class that is not static, bases before subclasses.</summary>
    void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model);
}
