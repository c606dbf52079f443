using Plastic.Abstractions;
using Plastic.LegacyApi;
using Shop.Contracts;

namespace Shop.OldWorkers;

/// <summary>Dispatches events to <see cref="OnEventAttribute"/> methods, with a body in Java's spelling, in the style of Tapestry 5.1.</summary>
public sealed class OnEventWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethodsWithAnnotation<OnEventAttribute>())
        {
            var eventType = transformation.GetMethodAnnotation<OnEventAttribute>(method)!.EventType;
            var call = $"{method.MethodName}({string.Join(", ", method.ParameterTypes.Select(Argument))})";
            var body = new BodyBuilder()
                .AddLine("if ($1.isAborted()) return $_;")
                .AddLine("if ($1.matches(\"%s\", \"\", %d))", eventType, method.ParameterTypes.Length)
                .Begin()
                .AddLine("$_ = true;")
                .AddLine("$1.setMethodDescription(\"%s\");", method.MediumDescription)
                .AddLine(method.ReturnType == "void" ? "%s;" : "$1.storeResult(($w) %s);", call)
                .End();
            transformation.ExtendMethod(TransformConstants.DispatchComponentEvent, body.ToString());
            model.AddEventHandler(eventType);
        }
    }

    private static string Argument(string type, int index)
    {
        var value = $"(({TransformUtils.GetWrapperTypeName(type)}) $1.coerceContext({index}, \"{type}\"))";
        return TransformUtils.IsPrimitive(type) ? $"{value}.{TransformUtils.GetUnwrapperMethodName(type)}()" : value;
    }
}
