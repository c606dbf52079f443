using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Calls a page's lifecycle methods, with string bodies.</summary>
public sealed class LifecycleWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        Call<PageLoadedAttribute>(transformation, TransformConstants.ContainingPageDidLoadSignature);
        Call<PageAttachedAttribute>(transformation, TransformConstants.ContainingPageDidAttachSignature);
        Call<PageDetachedAttribute>(transformation, TransformConstants.ContainingPageDidDetachSignature);
    }

    private static void Call<T>(IClassTransformation transformation, TransformMethodSignature phase)
        where T : Attribute
    {
        foreach (var method in transformation.FindMethodsWithAnnotation<T>())
        {
            transformation.ExtendMethod(phase, $"{method.MethodName}();");
        }
    }
}
