using Plastic;
using Plastic.Abstractions;

namespace Web.Workers;

[AttributeUsage(AttributeTargets.Method)]
public sealed class RetryAttribute(int attempts) : Attribute
{
    public int Attempts { get; } = attempts;
}

/// <summary>A new worker: its async advice calls the method again after a time-out.</summary>
public sealed class RetryWorker : IComponentClassTransformWorker2
{
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<RetryAttribute>())
        {
            var attempts = method.GetAttribute<RetryAttribute>()!.Attempts;
            method.AddAsyncAdvice(call => RetryAsync(call, attempts));
        }
    }

    private static async ValueTask RetryAsync(IAsyncMethodInvocation call, int attempts)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await call.ProceedAsync();
                return;
            }
            catch (TimeoutException) when (attempt < attempts)
            {
                call.InstanceContext.Get<Journal>().Add($"attempt {attempt} timed out");
            }
        }
    }
}
