using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Keeps <see cref="PersistAttribute"/> fields in the session, through conduits.</summary>
public sealed class PersistWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var field in plasticClass.GetFieldsWithAttribute<PersistAttribute>())
        {
            var name = model.SetFieldPersistenceStrategy(field.Name, "session");
            field
                .Claim("Persist")
                .SetComputedConduit(context => new SessionConduit(context.Get<IComponentResources>(), name));
        }
    }

    private sealed class SessionConduit(IComponentResources resources, string name) : IFieldConduit<object?>
    {
        private object? _initial;

        public object? Get(object instance, IInstanceContext context) =>
            resources.IsLoaded && resources.HasFieldChange(name) ? resources.GetFieldChange(name) : _initial;

        public void Set(object instance, IInstanceContext context, object? value)
        {
            if (resources.IsLoaded)
            {
                resources.PersistFieldChange(name, value);
            }
            else
            {
                _initial = value;
            }
        }
    }
}
