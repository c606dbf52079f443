using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers.Tapestry51;

/// <summary>Fills a mixin's field in the constructor, by writing text.</summary>
public sealed class MixinWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var fieldName in transformation.FindFieldsWithAnnotation(typeof(MixinAttribute)))
        {
            var type = transformation.GetFieldType(fieldName);
            var mixin = $"{transformation.ResourcesFieldName}.getMixinByClassName(\"{type}\")";

            transformation.ExtendConstructor($"{fieldName} = ({type}) {mixin};");
            transformation.MakeReadOnly(fieldName);
            transformation.ClaimField(fieldName, "Mixin");
            model.AddMixinClassName(type);
        }
    }
}
