using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Plastic.Scopes;

/// <summary>
/// The root of one container, and which of its services need a scope. The container checks that only where
/// <c>ValidateScopes</c> is on, which by default it is not in production. <c>AddPlastic</c> registers this class.
/// </summary>
internal sealed class HostServices(IServiceProvider root, IEnumerable<ServiceDescriptor> registrations)
{
    private readonly ILookup<Type, ServiceDescriptor> _registrations = registrations.ToLookup(registration =>
        registration.ServiceType
    );
    private readonly ConcurrentDictionary<Type, bool?> _answers = new();

    public IServiceProvider Root { get; } = root.GetService<IServiceProvider>() ?? root;

    /// <summary>
    /// Whether the service is scoped, or is transient and depends on a scoped one. Null if it is not in the service
    /// collection: it may be missing, or registered with another container directly.
    /// </summary>
    public bool? NeedsScope(Type type) => _answers.GetOrAdd(type, static (asked, host) => host.Decide(asked), this);

    private bool? Decide(Type type)
    {
        if (type == typeof(IServiceProvider) || type == typeof(IServiceScopeFactory))
        {
            return false;
        }

        return Providing(type, null).Any() ? NeedsScope(type, null, []) : null;
    }

    private bool NeedsScope(Type type, object? key, HashSet<(ServiceDescriptor, Type)> visited)
    {
        foreach (var (registration, serviceType) in Providing(type, key))
        {
            if (registration.Lifetime == ServiceLifetime.Scoped)
            {
                return true;
            }

            var isNewTransient =
                registration.Lifetime == ServiceLifetime.Transient && visited.Add((registration, serviceType));
            if (isNewTransient && DependsOnScope(registration, serviceType, key, visited))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The registrations that the container would use: the last that fits, or for a sequence all.</summary>
    private IEnumerable<(ServiceDescriptor Registration, Type ServiceType)> Providing(Type type, object? key)
    {
        if (Fitting(type, key).LastOrDefault() is { } last)
        {
            return [(last, type)];
        }

        if (type.IsConstructedGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>))
        {
            var element = type.GenericTypeArguments[0];
            return Fitting(element, key).Select(registration => (registration, element));
        }

        return [];
    }

    /// <summary>Open generic registrations come first, because an exact one takes precedence.</summary>
    private IEnumerable<ServiceDescriptor> Fitting(Type type, object? key)
    {
        var open = type.IsConstructedGenericType ? _registrations[type.GetGenericTypeDefinition()] : [];
        return open.Concat(_registrations[type])
            .Where(found =>
                Equals(found.ServiceKey, key) || (key is not null && found.ServiceKey == KeyedService.AnyKey)
            );
    }

    private bool DependsOnScope(
        ServiceDescriptor registration,
        Type serviceType,
        object? key,
        HashSet<(ServiceDescriptor, Type)> visited
    )
    {
        var implementation = registration.IsKeyedService
            ? registration.KeyedImplementationType
            : registration.ImplementationType;
        if (implementation is not null)
        {
            return ConstructorsOf(implementation, serviceType)
                .SelectMany(constructor => constructor.GetParameters())
                .Any(parameter => NeedsScope(parameter.ParameterType, ServiceParameters.KeyOf(parameter), visited));
        }

        // A factory shows what it depends on only by running.
        var trial = new FactoryTrial(Root, (type, askedKey) => NeedsScope(type, askedKey, visited));
        return trial.AsksForScopedService(registration, key);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "The container makes this same type.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The container makes this same type.")]
    private static ConstructorInfo[] ConstructorsOf(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type implementation,
        Type serviceType
    )
    {
        if (!implementation.IsGenericTypeDefinition)
        {
            return implementation.GetConstructors();
        }

        try
        {
            return implementation.MakeGenericType(serviceType.GenericTypeArguments).GetConstructors();
        }
        catch (ArgumentException)
        {
            // Its constraints rule out these type arguments, so the container skips it too.
            return [];
        }
    }
}
