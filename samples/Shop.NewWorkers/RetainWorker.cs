using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Claims <see cref="RetainAttribute"/> fields, so that they are not reset.</summary>
public sealed class RetainWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var field in plasticClass.GetFieldsWithAttribute<RetainAttribute>())
        {
            field.Claim("Retain");
        }
    }
}
