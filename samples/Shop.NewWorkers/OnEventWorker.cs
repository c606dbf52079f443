using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Dispatches events to <see cref="OnEventAttribute"/> methods.</summary>
public sealed class OnEventWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<OnEventAttribute>())
        {
            var handle = method.GetHandle();
            var types = method.Description.ArgumentTypes;
            var description = $"{method.Description.MethodName}({string.Join(", ", types)})";
            support.AddEventHandler(
                method.GetAttribute<OnEventAttribute>()!.EventType,
                types.Count,
                description,
                (page, componentEvent) =>
                {
                    var outcome = handle.Invoke(
                        page,
                        [.. types.Select((type, index) => componentEvent.CoerceContext(index, type))]
                    );
                    outcome.Rethrow();
                    componentEvent.StoreResult(outcome.ReturnValue);
                }
            );
        }
    }
}
