using Plastic.Abstractions;

namespace Plastic;

/// <summary>Changes classes, without making components of them.</summary>
[NotTransformed]
public interface IPlasticClassTransformer
{
    /// <summary>Called for each selected class, bases before subclasses.</summary>
    void Transform(IPlasticClass plasticClass);
}
