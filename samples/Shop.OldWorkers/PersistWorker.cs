using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Keeps <see cref="PersistAttribute"/> fields in the session, through conduits, in the style of Tapestry 5.2.</summary>
public sealed class PersistWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var field in transformation.MatchFieldsWithAnnotation<PersistAttribute>())
        {
            field.Claim("Persist");
            field.ReplaceAccess(new ConduitProvider(model.SetFieldPersistenceStrategy(field.Name, "session")));
        }
    }

    private sealed class ConduitProvider(string name) : IComponentValueProvider<IFieldValueConduit>
    {
        public IFieldValueConduit Get(IComponentResources resources) => new SessionConduit(resources, name);
    }

    private sealed class SessionConduit(IComponentResources resources, string name) : IFieldValueConduit
    {
        private object? _initial;

        public object? Get() =>
            resources.IsLoaded && resources.HasFieldChange(name) ? resources.GetFieldChange(name) : _initial;

        public void Set(object? newValue)
        {
            if (resources.IsLoaded)
            {
                resources.PersistFieldChange(name, newValue);
            }
            else
            {
                _initial = newValue;
            }
        }
    }
}
