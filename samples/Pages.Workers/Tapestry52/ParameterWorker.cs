using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers.Tapestry52;

/// <summary>Makes a parameter's field read its binding, through a conduit.</summary>
public sealed class ParameterWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var field in transformation.MatchFieldsWithAnnotation(typeof(ParameterAttribute)))
        {
            var name = field.Name.TrimStart('_');
            field.Claim("Parameter");
            field.ReplaceAccess(new ConduitProvider(name));
            model.AddParameter(name, false, true, "prop", false);
        }
    }

    private sealed class ConduitProvider(string name) : IComponentValueProvider<IFieldValueConduit>
    {
        public IFieldValueConduit Get(IComponentResources resources) => new BindingConduit(resources, name);
    }

    private sealed class BindingConduit(IComponentResources resources, string name) : IFieldValueConduit
    {
        private object? _default;

        public object? Get() => resources.IsBound(name) ? resources.ReadParameter(name) : _default;

        public void Set(object? newValue) => _default = newValue;
    }
}
