using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Claims <see cref="RetainAttribute"/> fields, so that they are not reset.</summary>
public sealed class RetainWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var name in transformation.FindFieldsWithAnnotation<RetainAttribute>())
        {
            transformation.ClaimField(name, "Retain");
        }
    }
}
