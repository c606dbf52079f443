using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Fills <see cref="InjectAttribute"/> fields from the instance context.</summary>
public sealed class InjectWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var field in plasticClass.GetFieldsWithAttribute<InjectAttribute>())
        {
            field.Claim("Inject").InjectFromInstanceContext();
        }
    }
}
