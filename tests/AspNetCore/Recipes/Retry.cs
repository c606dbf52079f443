using Plastic;
using Polly;
using Polly.Retry;

namespace Recipes;

[AttributeUsage(AttributeTargets.Method)]
public sealed class RetryAttribute(int times) : Attribute
{
    public int Times { get; } = times;
}

public sealed class RetryTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<RetryAttribute>())
        {
            var options = new RetryStrategyOptions
            {
                MaxRetryAttempts = method.GetAttribute<RetryAttribute>()!.Times,
                Delay = TimeSpan.FromMilliseconds(10),
                ShouldHandle = new PredicateBuilder().Handle<TimeoutException>(),
            };
            var pipeline = new ResiliencePipelineBuilder().AddRetry(options).Build();
            method.AddAsyncAdvice(call =>
            {
                var cancellation = call.GetArguments().OfType<CancellationToken>().FirstOrDefault();
                return pipeline.ExecuteAsync(_ => call.ProceedAsync(), cancellation);
            });
        }
    }
}
