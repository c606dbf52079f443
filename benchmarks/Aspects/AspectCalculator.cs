using System.Diagnostics.CodeAnalysis;
using AspectInjector.Broker;

namespace Plastic.Benchmarks.Aspects;

public class AspectCalculator : ICalculator
{
    [Count]
    public int Add(int a, int b) => a + b;
}

[Aspect(Scope.Global)]
[Injection(typeof(CountAttribute))]
[AttributeUsage(AttributeTargets.Method)]
public sealed class CountAttribute : Attribute
{
    [Advice(Kind.Around, Targets = Target.Method)]
    [SuppressMessage("Performance", "CA1822", Justification = "AspectInjector needs an instance method.")]
    public object Around(
        [Argument(Source.Target)] Func<object[], object> target,
        [Argument(Source.Arguments)] object[] arguments
    )
    {
        Counter.Calls++;
        return target(arguments);
    }
}
