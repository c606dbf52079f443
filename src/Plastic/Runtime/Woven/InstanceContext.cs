using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>An immutable set of values by type, in front of a service provider.</summary>
internal sealed class InstanceContext(
    Type instanceType,
    IServiceProvider? services,
    Dictionary<Type, object?>? values = null
) : IInstanceContext, IServiceProvider
{
    public Type InstanceType { get; } = instanceType;

    /// <summary>Whether this is the context that a plain <c>new</c> of the class gets.</summary>
    public bool IsDefault { get; set; }

    /// <summary>Set in the context of one component instance.</summary>
    public IComponentResources? Resources { get; private set; }

    public T Get<T>() => (T)Require(typeof(T))!;

    public object? Require(Type type) => TryGet(type, out var value) ? value : throw Missing(type, "");

    public object? GetService(Type serviceType) => TryGet(serviceType, out var value) ? value : null;

    public bool TryGet(Type type, out object? value)
    {
        value = null;
        return values?.TryGetValue(type, out value) == true
            || (value = Own(type) ?? services?.GetService(type)) is not null;
    }

    /// <summary>A context for one component, with the resources that the host gave or else the default ones.</summary>
    public InstanceContext ForComponent(object instance)
    {
        var own = new InstanceContext(InstanceType, services, values);
        own.Resources =
            own.GetService(typeof(IComponentResources)) as IComponentResources
            ?? new ComponentResources((IComponentInstance)instance, WovenAssemblies.ModelOf(InstanceType), own);
        return own;
    }

    public InstanceContext With(Type type, object? value) =>
        values?.ContainsKey(type) == true
            ? throw new InvalidOperationException(
                $"The context of {ReflectedTypes.Describe(InstanceType)} has a {ReflectedTypes.Describe(type)} already. Add one value of each type."
            )
            : new InstanceContext(
                InstanceType,
                services,
                new(values ?? []) { [type] = value is Type given ? StandInType.Unwrap(given) : value }
            );

    public InstanceContext WithServices(IServiceProvider scope) => new(InstanceType, scope, values);

    public Exception Missing(Type type, string purpose)
    {
        var twin = values?.Keys.FirstOrDefault(other => other.FullName == type.FullName);
        return new InvalidOperationException(
            $"{ReflectedTypes.Describe(InstanceType)} needs a {ReflectedTypes.Describe(type)}{purpose}, and its instance context has "
                + (
                    twin is null
                        ? "none. Add one with With, or register it as a service."
                        : $"only {Values.Describe(twin, type)}. Move the type to a shared assembly."
                )
        );
    }

    private object? Own(Type type) =>
        type == typeof(IInstanceContext) ? this
        : type == typeof(IComponentResources) ? Resources
        : null;
}
