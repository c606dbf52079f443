using Plastic;
using Plastic.Abstractions;

namespace Shop.NewWorkers;

/// <summary>After each request, gives every unclaimed field the value that it had when the page loaded.</summary>
public sealed class ResetWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var field in plasticClass.UnclaimedFields.Where(field => !field.Modifiers.HasFlag(Modifiers.Final)))
        {
            var initial = plasticClass.IntroduceField(field.TypeName, field.Name + "Initial");
            plasticClass
                .IntroduceMethod(Phases.Load)
                .InsertAfter(code => code.LoadThis().LoadThis().GetField(field).PutField(initial));
            plasticClass
                .IntroduceMethod(Phases.Detach)
                .InsertAfter(code => code.LoadThis().LoadThis().GetField(initial).PutField(field));
        }
    }
}
