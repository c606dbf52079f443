using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Scopes;

namespace Plastic.Runtime;

/// <summary>
/// An immutable set of values by type, in front of services. An instance from <c>AddTransformed</c> has the services
/// of the scope that made it. Any other asks the ambient scope each time, and then the module's provider.
/// </summary>
/// <remarks>
/// <c>AddTransformed</c> makes one for each instance, so it is kept small: what contexts can share is in their origin.
/// </remarks>
internal sealed partial class InstanceContext : IInstanceContext, IServiceProvider
{
    private readonly ContextOrigin _origin;

    /// <summary>The scope that made the instance, or else the provider given to <c>UseServices</c>.</summary>
    private readonly IServiceProvider? _services;

    /// <summary>Whether <see cref="_services"/> is the scope that made the instance.</summary>
    private readonly bool _hasOwnScope;

    /// <summary>Set once that scope has turned out not to be the root of a host's container.</summary>
    private bool _isBelowRoot;

    /// <summary>The context of a class that has been given no values.</summary>
    public InstanceContext(Type type, IServiceProvider? services)
        : this(new ContextOrigin(new InstanceClass(type, services), null), services, hasOwnScope: false) { }

    private InstanceContext(ContextOrigin origin, IServiceProvider? services, bool hasOwnScope)
    {
        _origin = origin;
        _services = services;
        _hasOwnScope = hasOwnScope;
    }

    public Type InstanceType => _origin.Type;

    /// <summary>Whether this is the context that a plain <c>new</c> of the class gets.</summary>
    public bool IsDefault { get; set; }

    private Dictionary<Type, object?>? Given => _origin.Values;

    private string ClassName => ReflectedTypes.Describe(InstanceType).ToString();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get<T>()
    {
        if (Given is not null || Asked<T>.MayBeOwn)
        {
            return (T)GetOrThrow(typeof(T), toKeep: false)!;
        }

        return (T)(FindService(typeof(T), toKeep: false) ?? throw Missing(typeof(T), ""));
    }

    /// <summary>The value for an injected field. Woven code calls this.</summary>
    public object? Require(Type type) => GetOrThrow(type, toKeep: true);

    /// <summary>As <see cref="Require"/>, in a context that may be a stand-in.</summary>
    public object? RequireFor(object instance, Type type) =>
        _role == Role.StandIn && MayBeOwn(type) ? Of(instance).Require(type) : Require(type);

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
    public bool HasValue(Type type) => Given?.ContainsKey(type) == true || Own(type) is not null;

    /// <summary>Whether the scope that made the instance is known to have no such service. It makes none.</summary>
    public bool Lacks(Type type, object? key) =>
        _hasOwnScope && !HasValue(type) && ServiceParameters.IsRegistered(_services!, type, key) == false;

    /// <summary>The value for a constructor's parameter, which may have the key of a service.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetArgument(Type type, object? key, out object? value)
    {
        if (key is null)
        {
            return TryGet(type, toKeep: true, out value);
        }

        value = (_services as IKeyedServiceProvider)?.GetKeyedService(type, key);
        return value is not null || Given?.TryGetValue(type, out value) == true;
    }

    public InstanceContext With(Type type, object? value)
    {
        if (Given?.ContainsKey(type) == true)
        {
            throw new InvalidOperationException(
                $"The context of {ClassName} has a {ReflectedTypes.Describe(type)} already. Add one value of each type."
            );
        }

        var extended = new Dictionary<Type, object?>(Given ?? []);
        extended[type] = value is Type given ? StandInType.Unwrap(given) : value;
        return new InstanceContext(new ContextOrigin(_origin.Class, extended), _services, _hasOwnScope);
    }

    /// <summary>The context of an instance that this scope makes.</summary>
    public InstanceContext InScope(IServiceProvider scope) => new(_origin, scope, hasOwnScope: true);

    public Exception Missing(Type type, string purpose)
    {
        var need = $"{ClassName} needs a {ReflectedTypes.Describe(type)}{purpose}, and its instance context has";
        if (Given?.Keys.FirstOrDefault(other => other.FullName == type.FullName) is { } twin)
        {
            return new InvalidOperationException(
                $"{need} only {Values.Describe(twin, type)}. Move the type to a shared assembly."
            );
        }

        var message = $"{need} none. Add one with With, or register it as a service.";
        if (!_hasOwnScope && AmbientScope.Innermost?.Services() is null)
        {
            message +=
                " No service scope is current here. In ASP.NET Core, call services.AddPlastic(). Outside a request or "
                + "a hosted service, call UseForAdvice() on a service provider, or register the class with "
                + "AddTransformed.";
        }

        return new InvalidOperationException(message);
    }

    /// <summary>Whether <see cref="Own"/> can have a value of this type.</summary>
    private static bool MayBeOwn(Type type) =>
        type == typeof(IInstanceContext) || type.IsAssignableTo(typeof(IComponentResources));

    private object? GetOrThrow(Type type, bool toKeep)
    {
        if (!TryGet(type, toKeep, out var value))
        {
            throw Missing(type, "");
        }

        return value;
    }

    // toKeep says that the instance will store the value, and not only use it for one call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGet(Type type, bool toKeep, out object? value)
    {
        if (Given is not null && Given.TryGetValue(type, out value))
        {
            return true;
        }

        value = Own(type) ?? FindService(type, toKeep);
        return value is not null;
    }

    /// <summary>The values that every context has without being given them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private object? Own(Type type)
    {
        if (type == typeof(IInstanceContext))
        {
            return this;
        }

        // A host's own resources are also found under its interface.
        var isResources =
            _resourcesOrComponent is not null && type.IsInterface && MayBeOwn(type) && type.IsInstanceOfType(Resources);
        return isResources ? Resources : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private object? FindService(Type type, bool toKeep)
    {
        if (_hasOwnScope && toKeep)
        {
            return _services!.GetService(type);
        }

        return AmbientScope.Innermost is { } scope ? FindInScope(scope, type, toKeep) : FindWithoutScope(type);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private object? FindWithoutScope(Type type)
    {
        if (_hasOwnScope && !_isBelowRoot && WouldTakeScopedFromRoot(type))
        {
            throw NeedsScope(type, toKeep: false);
        }

        return _services?.GetService(type);
    }

    private object? FindInScope(AmbientScope scope, Type type, bool toKeep)
    {
        if (scope.Services() is not { } current)
        {
            return FindWithoutScope(type);
        }

        toKeep |= FieldFilling.IsUnderWay(scope);

        // An instance that the root made, such as a singleton, serves many scopes. Its advice uses the current one.
        if (_hasOwnScope && (toKeep || !current.HasRoot(_services!)))
        {
            return _services!.GetService(type);
        }

        var isAllowed = toKeep ? current.TryGetToKeep(type, out var found) : current.TryGetForCall(type, out found);
        if (isAllowed && found is not null)
        {
            return found;
        }

        var fromModule = _hasOwnScope ? null : _services?.GetService(type);
        if (fromModule is null && !isAllowed)
        {
            throw NeedsScope(type, toKeep);
        }

        return fromModule;
    }

    /// <summary>Whether the container's root made the instance, as it does a singleton, and the service is scoped.</summary>
    private bool WouldTakeScopedFromRoot(Type type)
    {
        if (_services!.GetService<HostServices>() is { } host && host.Root == _services)
        {
            return host.NeedsScope(type) == true;
        }

        _isBelowRoot = true;
        return false;
    }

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

    private static class Asked<T>
    {
        public static readonly bool MayBeOwn = InstanceContext.MayBeOwn(typeof(T));
    }
}
