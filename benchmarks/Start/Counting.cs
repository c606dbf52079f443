using Castle.DynamicProxy;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Plastic.Benchmarks.Start;

public class Local : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public sealed class CountingModule : IPlasticModule
{
    public static void AdviseAll(IPlasticClass plasticClass)
    {
        var advice = new CountingAdvice();
        foreach (
            var method in plasticClass.Methods.Concat(plasticClass.StaticMethods).Where(method => method.CanAdvise)
        )
        {
            method.AddAdvice(advice);
        }
    }

    public void Configure(PlasticManagerBuilder builder) => builder.AddTransformer(AdviseAll);
}

public sealed class CountingAdvice : IMethodAdvice
{
    public void Advise(IMethodInvocation invocation)
    {
        Counter.Calls++;
        invocation.Proceed();
    }
}

public sealed class CountingWorker : IComponentClassTransformWorker
{
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var signature in transformation.FindMethods(signature => signature.MethodName == "Add"))
        {
            transformation.PrefixMethod(signature, "Plastic.Benchmarks.Counter.Calls++;");
        }
    }
}

[NotTransformed]
public sealed class CountingInterceptor : IInterceptor
{
    public void Intercept(IInvocation invocation)
    {
        Counter.Calls++;
        invocation.Proceed();
    }
}
