using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers.Tapestry52;

/// <summary>Injects a mixin's field with the instance's own mixin.</summary>
public sealed class MixinWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var field in transformation.MatchFieldsWithAnnotation(typeof(MixinAttribute)))
        {
            field.Claim("Mixin");
            field.InjectIndirect(new MixinProvider(field.Type));
            model.AddMixinClassName(field.Type);
        }
    }

    private sealed class MixinProvider(string className) : IComponentValueProvider<object>
    {
        public object Get(IComponentResources resources) => resources.GetMixinByClassName(className);
    }
}
