using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Keeps the results of <see cref="CachedAttribute"/> methods for a request, with string bodies.</summary>
public sealed class CachedWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethodsWithAnnotation<CachedAttribute>())
        {
            var known = transformation.AddField(Modifiers.Private, "boolean", "_known");
            var result = transformation.AddField(Modifiers.Private, method.ReturnType, "_result");
            transformation.ExtendExistingMethod(method, $"{known} = true; {result} = $_;");
            transformation.PrefixMethod(method, $"if ({known}) return {result};");
            transformation.ExtendMethod(TransformConstants.PostRenderCleanupSignature, $"{known} = false;");
        }
    }
}
