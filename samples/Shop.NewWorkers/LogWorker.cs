using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Logs calls of <see cref="LogAttribute"/> methods, with advice.</summary>
public sealed class LogWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<LogAttribute>())
        {
            var name = method.Description.MethodName;
            method.AddAdvice(call =>
            {
                CallLog.Enter(
                    model.Logger,
                    name,
                    Enumerable.Range(0, call.ParameterCount).Select(index => call[index])
                );
                call.Proceed();
                CallLog.Exit(model.Logger, name, call.ReturnValue, call.GetCheckedException<Exception>());
            });
        }
    }
}
