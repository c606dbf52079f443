using Microsoft.Extensions.Logging;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class LogAttribute : Attribute;

public sealed partial class LogTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<LogAttribute>())
        {
            method.AddObserver(Log);
        }
    }

    private static Action<Exception?> Log(IMethodCall call)
    {
        var context = call.InstanceContext;
        var logger = context.Get<ILoggerFactory>().CreateLogger(context.InstanceType);
        var name = call.Method.Name;
        var arguments = call.GetArguments();
        Calling(logger, name, arguments);
        return failure => Ended(logger, failure is null ? LogLevel.Information : LogLevel.Error, failure, name);
    }

    [LoggerMessage(LogLevel.Information, "Calling {Method}({Arguments})")]
    private static partial void Calling(ILogger logger, string method, object?[] arguments);

    [LoggerMessage("{Method} ended")]
    private static partial void Ended(ILogger logger, LogLevel level, Exception? failure, string method);
}
