using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers.Tapestry52;

/// <summary>Makes a render phase call the methods that have its annotation, with advice.</summary>
public sealed class RenderPhaseWorker(TransformMethodSignature phase, Type annotation) : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        var methods = transformation.MatchMethodsWithAnnotation(annotation);
        if (methods.Count > 0)
        {
            var calls = methods.Select(method => new Call(method.GetAccess(), method.Signature.ParameterTypes.Length));
            transformation.GetOrCreateMethod(phase).AddAdvice(new PhaseAdvice([.. calls]));
            model.AddRenderPhase(annotation);
        }
    }

    private sealed record Call(IMethodAccess Access, int ParameterCount);

    private sealed class PhaseAdvice(Call[] calls) : IComponentMethodAdvice
    {
        public void Advise(IComponentMethodInvocation invocation)
        {
            invocation.Proceed();
            var renderEvent = (RenderEvent)invocation.GetParameter(1)!;
            foreach (var call in calls.TakeWhile(_ => !renderEvent.IsAborted))
            {
                object?[] arguments = call.ParameterCount == 0 ? [] : [invocation.GetParameter(0)];
                renderEvent.StoreResult(call.Access.Invoke(invocation.Instance, arguments).ReturnValue);
            }
        }
    }
}
