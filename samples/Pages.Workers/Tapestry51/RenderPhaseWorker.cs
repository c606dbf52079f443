using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers.Tapestry51;

/// <summary>Makes a render phase call the methods that have its annotation, by writing text.</summary>
public sealed class RenderPhaseWorker(TransformMethodSignature phase, Type annotation) : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethodsWithAnnotation(annotation))
        {
            var call = method.MethodName + (method.ParameterTypes.Length == 0 ? "()" : "($1)");
            var body = new BodyBuilder();
            body.Begin();
            body.AddLine("if ($2.isAborted()) return;");
            body.AddLine(method.ReturnType == "boolean" ? "$2.storeResult(($w) %s);" : "%s;", call);
            body.End();

            transformation.ExtendMethod(phase, body.ToString());
            model.AddRenderPhase(annotation);
        }
    }
}
