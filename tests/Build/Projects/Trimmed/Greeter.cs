using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Trimmed;

[AttributeUsage(AttributeTargets.Method)]
public sealed class SuffixAttribute(string text) : Attribute
{
    public string Text { get; } = text;
}

public class Greeter
{
    [Suffix("!")]
    public string Greet() => "hello";
}

[NotTransformed]
public sealed class OldWorker : IComponentClassTransformWorker, IComponentMethodAdvice
{
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethodsWithAnnotation<SuffixAttribute>())
        {
            var field = transformation.AddInjectedField(typeof(string), "name", " world");
            transformation.ExtendExistingMethod(method, $"$_ = $_ + {field};");
            transformation.Advise(method, this);
        }
    }

    public void Advise(IComponentMethodInvocation invocation)
    {
        invocation.Proceed();
        invocation.OverrideResult(invocation.Result + invocation.GetMethodAnnotation<SuffixAttribute>()!.Text);
    }
}
