using Microsoft.Extensions.Logging;
using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Logs calls of <see cref="LogAttribute"/> methods, with advice.</summary>
public sealed class LogWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var signature in transformation.FindMethodsWithAnnotation<LogAttribute>())
        {
            transformation.Advise(signature, new LogAdvice(transformation.Logger));
        }
    }

    private sealed class LogAdvice(ILogger logger) : IComponentMethodAdvice
    {
        public void Advise(IComponentMethodInvocation invocation)
        {
            CallLog.Enter(
                logger,
                invocation.MethodName,
                Enumerable.Range(0, invocation.ParameterCount).Select(invocation.GetParameter)
            );
            invocation.Proceed();
            CallLog.Exit(logger, invocation.MethodName, invocation.Result, invocation.GetThrown<Exception>());
        }
    }
}
