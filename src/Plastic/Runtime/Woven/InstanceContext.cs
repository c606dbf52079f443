using Microsoft.Extensions.DependencyInjection;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Scopes;

namespace Plastic.Runtime;

/// <summary>
/// An immutable set of values by type, in front of services. An instance from <c>AddTransformed</c> has the services
/// of the scope that made it. Any other asks the ambient scope each time, and then the module's provider.
/// </summary>
/// <param name="instanceClass">The instance's class.</param>
/// <param name="services">The scope that made the instance, or else the provider given to <c>UseServices</c>.</param>
/// <param name="values">The values given to <c>With</c>.</param>
/// <param name="hasOwnScope">Whether <paramref name="services"/> is the scope that made the instance.</param>
internal sealed class InstanceContext(
    InstanceClass instanceClass,
    IServiceProvider? services,
    Dictionary<Type, object?>? values = null,
    bool hasOwnScope = false
) : IInstanceContext, IServiceProvider, IConstructionState
{
    private readonly InstanceClass _class = instanceClass;

    /// <summary>In the context of one component: how many of its constructors have begun and not ended.</summary>
    private int _constructors;

    public Type InstanceType { get; } = instanceClass.Type;

    /// <summary>Whether this is the context that a plain <c>new</c> of the class gets.</summary>
    public bool IsDefault { get; set; }

    /// <summary>Set in the context of one component instance.</summary>
    public IComponentResources? Resources { get; private set; }

    public bool IsConstructing => _constructors > 0;

    public void BeginConstruction() => _constructors++;

    public void EndConstruction() => _constructors--;

    private string ClassName => ReflectedTypes.Describe(InstanceType).ToString();

    public T Get<T>() => (T)GetOrThrow(typeof(T), toKeep: false)!;

    /// <summary>The value for an injected field. Woven code calls this.</summary>
    public object? Require(Type type) => GetOrThrow(type, toKeep: true);

    public object? GetService(Type serviceType)
    {
        if (!TryGet(serviceType, toKeep: false, out var value))
        {
            return null;
        }

        var mayBeAmbientStore = serviceType == typeof(IPersistentFieldStore) && AmbientScope.Innermost is not null;
        return mayBeAmbientStore && value is not null ? new CurrentFieldStore(this) : value;
    }

    /// <summary>Whether the context has a value of this type without asking for a service.</summary>
    public bool HasValue(Type type) => values?.ContainsKey(type) == true || Own(type) is not null;

    /// <summary>Whether the scope that made the instance is known to have no such service. It makes none.</summary>
    public bool Lacks(Type type, object? key) =>
        hasOwnScope && !HasValue(type) && ServiceParameters.IsRegistered(services!, type, key) == false;

    /// <summary>The value for a constructor's parameter, which may have the key of a service.</summary>
    public bool TryGetArgument(Type type, object? key, out object? value)
    {
        if (key is null)
        {
            return TryGet(type, toKeep: true, out value);
        }

        value = (services as IKeyedServiceProvider)?.GetKeyedService(type, key);
        return value is not null || values?.TryGetValue(type, out value) == true;
    }

    /// <summary>A context for one component, with the resources that the host gave or else the default ones.</summary>
    public InstanceContext ForComponent(object instance)
    {
        var own = new InstanceContext(_class, services, values, hasOwnScope);
        own.TryGet(typeof(IComponentResources), toKeep: true, out var given);
        own.Resources =
            given as IComponentResources
            ?? WovenAssemblies.CreateResources((IComponentInstance)instance, InstanceType, own);
        return own;
    }

    /// <summary>
    /// What a component's resources field is to hold: nothing, unless some class reads it without asking here.
    /// </summary>
    public static T? ForResourcesField<T>(T resources, InstanceContext context)
        where T : class => context._class.AsksContextForResources ? null : resources;

    /// <summary>What woven code uses in place of a component's resources field.</summary>
    public static T ResourcesOr<T>(T? stored, InstanceContext context)
        where T : class => stored ?? (T)context.Resources!;

    public InstanceContext With(Type type, object? value)
    {
        if (values?.ContainsKey(type) == true)
        {
            throw new InvalidOperationException(
                $"The context of {ClassName} has a {ReflectedTypes.Describe(type)} already. Add one value of each type."
            );
        }

        var extended = new Dictionary<Type, object?>(values ?? []);
        extended[type] = value is Type given ? StandInType.Unwrap(given) : value;
        return new InstanceContext(_class, services, extended, hasOwnScope);
    }

    /// <summary>The context of an instance that this scope makes.</summary>
    public InstanceContext InScope(IServiceProvider scope) => new(_class, scope, values, hasOwnScope: true);

    public Exception Missing(Type type, string purpose)
    {
        var need = $"{ClassName} needs a {ReflectedTypes.Describe(type)}{purpose}, and its instance context has";
        if (values?.Keys.FirstOrDefault(other => other.FullName == type.FullName) is { } twin)
        {
            return new InvalidOperationException(
                $"{need} only {Values.Describe(twin, type)}. Move the type to a shared assembly."
            );
        }

        var message = $"{need} none. Add one with With, or register it as a service.";
        if (!hasOwnScope && AmbientScope.Innermost?.Services() is null)
        {
            message +=
                " No service scope is current here. In ASP.NET Core, call services.AddPlastic(). Outside a request or "
                + "a hosted service, call UseForAdvice() on a service provider, or register the class with "
                + "AddTransformed.";
        }

        return new InvalidOperationException(message);
    }

    private object? GetOrThrow(Type type, bool toKeep)
    {
        if (!TryGet(type, toKeep, out var value))
        {
            throw Missing(type, "");
        }

        return value;
    }

    // toKeep says that the instance will store the value, and not only use it for one call.
    private bool TryGet(Type type, bool toKeep, out object? value)
    {
        if (values is not null && values.TryGetValue(type, out value))
        {
            return true;
        }

        value = Own(type) ?? FindService(type, toKeep);
        return value is not null;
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

    private object? FindService(Type type, bool toKeep)
    {
        if (AmbientScope.Innermost is not { } scope || scope.Services() is not { } current)
        {
            if (!toKeep && WouldTakeScopedFromRoot(type))
            {
                throw NeedsScope(type, toKeep);
            }

            return services?.GetService(type);
        }

        toKeep |= FieldFilling.IsUnderWay(scope);

        // An instance that the root made, such as a singleton, serves many scopes. Its advice uses the current one.
        if (hasOwnScope && (toKeep || !current.HasRoot(services!)))
        {
            return services!.GetService(type);
        }

        var isAllowed = toKeep ? current.TryGetToKeep(type, out var found) : current.TryGetForCall(type, out found);
        if (isAllowed && found is not null)
        {
            return found;
        }

        var fromModule = hasOwnScope ? null : services?.GetService(type);
        if (fromModule is null && !isAllowed)
        {
            throw NeedsScope(type, toKeep);
        }

        return fromModule;
    }

    /// <summary>Whether the container's root made the instance, as it does a singleton, and the service is scoped.</summary>
    private bool WouldTakeScopedFromRoot(Type type) =>
        hasOwnScope
        && services!.GetService<HostServices>() is { } host
        && host.Root == services
        && host.NeedsScope(type) == true;

    private InvalidOperationException NeedsScope(Type type, bool toKeep)
    {
        var site = new ProblemSite(ClassName);
        var service = ReflectedTypes.Describe(type);
        if (toKeep)
        {
            return site.AtRunTime(
                Codes.NoServiceScope,
                $"It would keep {service}, which is not known to outlive the current scope, and a constructor cannot "
                    + "tell how long its object lives.",
                "Register the class with AddTransformed, or ask for the service in advice or a conduit, at each use."
            );
        }

        return site.AtRunTime(
            Codes.NoServiceScope,
            $"It needs {service}, which is scoped or depends on a scoped service. This code runs outside any scope, "
                + "or after its request has ended.",
            "Make a scope, and call scope.ServiceProvider.UseForAdvice() around the work."
        );
    }
}
