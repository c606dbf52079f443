using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>Calls a page's lifecycle methods, with inline advice, which keeps the place in the order that a string suffix has.</summary>
public sealed class LifecycleWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        Call<PageLoadedAttribute>(plasticClass, Phases.Load);
        Call<PageAttachedAttribute>(plasticClass, Phases.Attach);
        Call<PageDetachedAttribute>(plasticClass, Phases.Detach);
    }

    private static void Call<T>(IPlasticClass plasticClass, MethodDescription phase)
        where T : Attribute
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<T>())
        {
            plasticClass.IntroduceMethod(phase).InsertAfter(code => code.LoadThis().Invoke(method));
        }
    }
}
