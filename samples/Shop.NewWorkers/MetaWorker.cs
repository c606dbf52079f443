using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Copies <see cref="MetaAttribute"/> into the model.</summary>
public sealed class MetaWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        if (plasticClass.GetAttribute<MetaAttribute>() is { } meta)
        {
            model.SetMeta(meta.Key, meta.Value);
        }
    }
}
