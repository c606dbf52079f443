using Plastic;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Hello;

[AttributeUsage(AttributeTargets.Method)]
public sealed class LoudAttribute : Attribute;

public sealed class Setup : IPlasticModule
{
    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Hello.Parts")
            .AddWorker("Old", new OldWorker())
            .AddWorker("New", (type, _, _) =>
            {
                foreach (var method in type.GetMethodsWithAttribute<LoudAttribute>())
                {
                    method.AddAdvice(call => call.Proceed().SetReturnValue($"new({call.ReturnValue})"));
                }
            });
}

public sealed class OldWorker : IComponentClassTransformWorker
{
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethodsWithAnnotation<LoudAttribute>())
        {
            transformation.ExtendExistingMethod(method, """$_ = "old(" + $_ + ")";""");
        }
    }
}
