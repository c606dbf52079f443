using System.Collections.Concurrent;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class PerRequestAttribute : Attribute;

public sealed class RequestValues
{
    public ConcurrentDictionary<(object Instance, string Field), object?> Values { get; } = new();
}

public sealed class PerRequestTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var field in plasticClass.GetFieldsWithAttribute<PerRequestAttribute>())
        {
            var name = $"{plasticClass.ClassName}.{field.Name}";
            field.SetConduit<object?>(
                (instance, context) => context.Get<RequestValues>().Values.GetValueOrDefault((instance, name)),
                (instance, context, value) => context.Get<RequestValues>().Values[(instance, name)] = value
            );
        }
    }
}
