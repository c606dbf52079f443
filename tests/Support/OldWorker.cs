using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Plastic.Testing;

public sealed class OldWorker(Action<IClassTransformation, IMutableComponentModel> transform)
    : IComponentClassTransformWorker
{
    public void Transform(IClassTransformation transformation, IMutableComponentModel model) =>
        transform(transformation, model);
}

public sealed class OldAdvice(Action<IComponentMethodInvocation> advise) : IComponentMethodAdvice
{
    public void Advise(IComponentMethodInvocation invocation) => advise(invocation);
}
