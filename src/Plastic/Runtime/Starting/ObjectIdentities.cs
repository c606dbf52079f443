using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Embedding;
using Plastic.Model;
using Plastic.Planning;

namespace Plastic.Starting;

/// <summary>
/// Finds the identity of the objects in slots. It looks through the wrappers of Plastic and of adapters.
/// </summary>
internal sealed class ObjectIdentities(BuilderSettings settings)
{
    private readonly Dictionary<MethodInfo, string> _shapes = [];

    private readonly HashSet<Assembly> _wrapping =
    [
        typeof(ObjectIdentities).Assembly,
        .. settings
            .Participants.Where(participant => participant.IsLegacy)
            .Select(adapter => adapter.Worker!.GetType().Assembly),
    ];

    public ObjectIdentity Of(object value)
    {
        const int MaxWrappers = 4;
        for (var depth = 0; depth < MaxWrappers && Wrapped(value) is { } inner; depth++)
        {
            value = inner;
        }

        if (value is not Delegate { Method: var method })
        {
            return new ObjectIdentity(ReflectedTypes.Describe(value.GetType()).ToString(), "");
        }

        if (!_shapes.TryGetValue(method, out var shape))
        {
            shape = method.Name.StartsWith('<') ? LambdaShape.Of(method) : method.Name;
            _shapes[method] = shape;
        }

        return new ObjectIdentity(SourceClassOf(method), shape);
    }

    /// <summary>The worker's object inside one of Plastic's or an adapter's own, if there is one.</summary>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "Where the field cannot be seen, the wrapper's own class stands for the object."
    )]
    private object? Wrapped(object value)
    {
        var wrapper = value is Delegate callback ? callback.Target : value;
        if (wrapper is null || !_wrapping.Contains(wrapper.GetType().Assembly))
        {
            return null;
        }

        return wrapper
            .GetType()
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(field => field.FieldType.IsInterface || field.FieldType.IsAssignableTo(typeof(Delegate)))
            .Select(field => field.GetValue(wrapper))
            .FirstOrDefault(inner => inner is not null);
    }

    private static string SourceClassOf(MethodInfo method)
    {
        var type = method.DeclaringType;
        while (type is { DeclaringType: not null, Name: ['<', ..] })
        {
            type = type.DeclaringType;
        }

        return type is null ? "" : ReflectedTypes.Describe(type).ToString();
    }
}
