using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Fills <see cref="InjectAttribute"/> fields, in the style of Tapestry 5.2.</summary>
public sealed class InjectWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var field in transformation.MatchFieldsWithAnnotation<InjectAttribute>())
        {
            field.Claim("Inject");
            field.InjectIndirect(new ServiceFinder(transformation.ToClass(field.Type)));
        }
    }

    private sealed class ServiceFinder(Type type) : IComponentValueProvider<object>
    {
        public object Get(IComponentResources resources) =>
            resources.Services.GetService(type)
            ?? throw new InvalidOperationException($"{resources.Id} needs a {type}, and there is none.");
    }
}
