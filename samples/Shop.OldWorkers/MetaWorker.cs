using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Copies <see cref="MetaAttribute"/> into the model.</summary>
public sealed class MetaWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        if (transformation.GetAnnotation<MetaAttribute>() is { } meta)
        {
            model.SetMeta(meta.Key, meta.Value);
        }
    }
}
