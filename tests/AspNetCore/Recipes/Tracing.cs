using System.Diagnostics;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Method)]
public sealed class TraceAttribute : Attribute;

public sealed class TraceTransformer : IPlasticClassTransformer
{
    private static readonly ActivitySource Source = new("Shop");

    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<TraceAttribute>())
        {
            var name = $"{plasticClass.ClassName}.{method.Description.MethodName}";
            method.AddObserver(_ =>
            {
                var activity = Source.StartActivity(name);
                return failure =>
                {
                    activity?.SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
                    activity?.Dispose();
                };
            });
        }
    }
}
