using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Web.Workers;

[AttributeUsage(AttributeTargets.Method)]
public sealed class AuditedAttribute : Attribute;

/// <summary>An old worker: its code is a string, which the build compiles into the method.</summary>
public sealed class AuditWorker : IComponentClassTransformWorker
{
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethodsWithAnnotation<AuditedAttribute>())
        {
            transformation.PrefixMethod(
                method,
                $$"""
                var services = {{transformation.ResourcesFieldName}}.Services;
                var journal = (Web.Journal)services.GetService(typeof(Web.Journal));
                journal.Add("{{method.MethodName}}(" + $1 + ")");
                """
            );
        }
    }
}
