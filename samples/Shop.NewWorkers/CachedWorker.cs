using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Keeps the results of <see cref="CachedAttribute"/> methods for a request, with advice.</summary>
public sealed class CachedWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<CachedAttribute>())
        {
            var known = plasticClass.IntroduceField("bool", "_known").GetHandle();
            var result = plasticClass.IntroduceField(method.Description.ReturnType, "_result").GetHandle();
            method.AddAdvice(call =>
            {
                if (known.Get(call.Instance!) is true)
                {
                    call.ReturnValue = result.Get(call.Instance!);
                }
                else if (!call.Proceed().DidThrowCheckedException)
                {
                    result.Set(call.Instance!, call.ReturnValue);
                    known.Set(call.Instance!, true);
                }
            });
            plasticClass.IntroduceMethod(Phases.Cleanup).AddAdvice(call => known.Set(call.Proceed().Instance!, false));
        }
    }
}
