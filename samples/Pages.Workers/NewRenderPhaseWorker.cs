using System.Text;
using Pages.Host;
using Plastic;
using Plastic.Abstractions;

namespace Pages.Workers;

/// <summary>The render phase worker, in the new API.</summary>
/// <typeparam name="TPhase">The phase's attribute.</typeparam>
/// <param name="phase">The name of the phase's method.</param>
public sealed class NewRenderPhaseWorker<TPhase>(string phase) : IComponentClassTransformWorker2
    where TPhase : Attribute
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        var methods = plasticClass.GetMethodsWithAttribute<TPhase>();
        if (methods.Count == 0)
        {
            return;
        }

        var calls = methods
            .Select(method => (Handle: method.GetHandle(), TakesWriter: method.Parameters.Count > 0))
            .ToList();
        var description = new MethodDescription(typeof(void), phase, typeof(StringBuilder), typeof(RenderEvent));
        plasticClass
            .IntroduceMethod(description)
            .AddAdvice(call =>
            {
                call.Proceed();
                var renderEvent = call.GetParameter<RenderEvent>(1);
                foreach (var (handle, takesWriter) in calls.TakeWhile(_ => !renderEvent.IsAborted))
                {
                    object?[] arguments = takesWriter ? [call[0]] : [];
                    renderEvent.StoreResult(handle.Invoke(call.Instance, arguments).ReturnValue);
                }
            });
        model.AddRenderPhase(typeof(TPhase));
    }
}
