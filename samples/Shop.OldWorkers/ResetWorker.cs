using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Shop.OldWorkers;

/// <summary>After each request, gives every unclaimed field the value that it had when the page loaded.</summary>
public sealed class ResetWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (
            var name in transformation
                .FindUnclaimedFields()
                .Where(name => !transformation.GetFieldModifiers(name).HasFlag(Modifiers.Final))
        )
        {
            var initial = transformation.AddField(
                Modifiers.Private,
                transformation.GetFieldType(name),
                name + "Initial"
            );
            transformation.ExtendMethod(TransformConstants.ContainingPageDidLoadSignature, $"{initial} = {name};");
            transformation.ExtendMethod(TransformConstants.ContainingPageDidDetachSignature, $"{name} = {initial};");
        }
    }
}
