using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>An immutable set of values by type, in front of a service provider.</summary>
internal sealed class InstanceContext(
    Type instanceType,
    IServiceProvider? services,
    Dictionary<Type, object?>? values = null
) : IInstanceContext, IServiceProvider, IConstructionState
{
    /// <summary>In the context of one component: how many of its constructors have begun and not ended.</summary>
    private int _constructors;

    public Type InstanceType { get; } = instanceType;

    /// <summary>Whether this is the context that a plain <c>new</c> of the class gets.</summary>
    public bool IsDefault { get; set; }

    /// <summary>Set in the context of one component instance.</summary>
    public IComponentResources? Resources { get; private set; }

    public bool IsConstructing => _constructors > 0;

    public void BeginConstruction() => _constructors++;

    public void EndConstruction() => _constructors--;

    public T Get<T>() => (T)Require(typeof(T))!;

    public object? Require(Type type)
    {
        if (!TryGet(type, out var value))
        {
            throw Missing(type, "");
        }

        return value;
    }

    public object? GetService(Type serviceType) => TryGet(serviceType, out var value) ? value : null;

    public bool TryGet(Type type, out object? value)
    {
        if (values is not null && values.TryGetValue(type, out value))
        {
            return true;
        }

        value = Own(type) ?? services?.GetService(type);
        return value is not null;
    }

    /// <summary>A context for one component, with the resources that the host gave or else the default ones.</summary>
    public InstanceContext ForComponent(object instance)
    {
        var own = new InstanceContext(InstanceType, services, values);
        own.Resources =
            own.GetService(typeof(IComponentResources)) as IComponentResources
            ?? WovenAssemblies.CreateResources((IComponentInstance)instance, InstanceType, own);
        return own;
    }

    public InstanceContext With(Type type, object? value)
    {
        if (values?.ContainsKey(type) == true)
        {
            throw new InvalidOperationException(
                $"The context of {ReflectedTypes.Describe(InstanceType)} has a {ReflectedTypes.Describe(type)} "
                    + "already. Add one value of each type."
            );
        }

        var extended = new Dictionary<Type, object?>(values ?? []);
        extended[type] = value is Type given ? StandInType.Unwrap(given) : value;
        return new InstanceContext(InstanceType, services, extended);
    }

    public InstanceContext WithServices(IServiceProvider scope) => new(InstanceType, scope, values);

    public Exception Missing(Type type, string purpose)
    {
        var twin = values?.Keys.FirstOrDefault(other => other.FullName == type.FullName);
        var finding = twin is null
            ? "none. Add one with With, or register it as a service."
            : $"only {Values.Describe(twin, type)}. Move the type to a shared assembly.";
        return new InvalidOperationException(
            $"{ReflectedTypes.Describe(InstanceType)} needs a {ReflectedTypes.Describe(type)}{purpose}, "
                + $"and its instance context has {finding}"
        );
    }

    /// <summary>The values that every context has without being given them.</summary>
    private object? Own(Type type)
    {
        if (type == typeof(IInstanceContext))
        {
            return this;
        }

        // A host's own resources are also found under its interface.
        var isResources =
            type.IsInterface && type.IsInstanceOfType(Resources) && type.IsAssignableTo(typeof(IComponentResources));
        return isResources ? Resources : null;
    }
}
