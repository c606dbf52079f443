using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Adds accessors for <see cref="PropertyAttribute"/> fields, as string bodies.</summary>
public sealed class PropertyWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var field in transformation.MatchFieldsWithAnnotation<PropertyAttribute>())
        {
            var name = PropertyNames.Of(field.Name);
            transformation.AddTransformedMethod(
                new(Modifiers.Public, field.Type, "Get" + name, null, null),
                $"return {field.Name};"
            );
            transformation.AddTransformedMethod(
                new(Modifiers.Public, "void", "Set" + name, [field.Type], null),
                $"{field.Name} = $1;"
            );
        }
    }
}
