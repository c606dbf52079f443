using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Plastic.Model;
using Plastic.Runtime;
using Plastic.Scopes;

namespace Plastic;

/// <summary>
/// Registers transformed classes, so that each instance's context is the services of the scope that makes it.
/// </summary>
public static class PlasticServiceCollectionExtensions
{
    /// <summary>
    /// Registers a class that was woven at build time. If its project has <c>PlasticWeave</c> set to false, the class
    /// is registered plainly.
    /// </summary>
    /// <exception cref="InvalidOperationException">The class was not woven.</exception>
    public static IServiceCollection AddTransformed<
        TService,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TImplementation
    >(this IServiceCollection services, ServiceLifetime lifetime = ServiceLifetime.Scoped)
        where TService : class
        where TImplementation : class, TService
    {
        ArgumentNullException.ThrowIfNull(services);
        var type = typeof(TImplementation);
        var woven = Values.Lineage(type).Select(WovenAssemblies.Find).FirstOrDefault(found => found is not null);
        if (woven is null && !Values.Lineage(type).Any(IsWeavingSwitchedOff))
        {
            throw new ProblemSite(ReflectedTypes.Describe(type).ToString()).AtRunTime(
                Codes.BadModule,
                "The class was not woven at build time.",
                "Reference Plastic.Build and select the class in a [PlasticModule], or pass a PlasticManager."
            );
        }

        if (woven is null && type.GetConstructors().Length > 0)
        {
            services.Add(new ServiceDescriptor(typeof(TService), type, lifetime));
            return services;
        }

        var context = woven?.Defaults.For(type) ?? new InstanceContext(type, null);
        new TransformedService(context, new InstanceFactory(type)).AddTo(services, typeof(TService), lifetime);
        return services;
    }

    /// <summary>Registers a class that was woven at build time, as itself.</summary>
    /// <exception cref="InvalidOperationException">The class was not woven.</exception>
    public static IServiceCollection AddTransformed<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TImplementation
    >(this IServiceCollection services, ServiceLifetime lifetime = ServiceLifetime.Scoped)
        where TImplementation : class => services.AddTransformed<TImplementation, TImplementation>(lifetime);

    /// <summary>Registers a class that a manager transformed at load time.</summary>
    public static IServiceCollection AddTransformed<TService>(
        this IServiceCollection services,
        PlasticManager manager,
        string className,
        ServiceLifetime lifetime = ServiceLifetime.Scoped
    )
        where TService : class
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(manager);
        var instantiator = (ClassInstantiator<TService>)manager.GetClassInstantiator<TService>(className);
        new TransformedService(instantiator.Context, instantiator.Factory).AddTo(services, typeof(TService), lifetime);
        return services;
    }

    /// <summary>Plastic.Build writes this attribute into an assembly that it was told not to weave.</summary>
    private static bool IsWeavingSwitchedOff(Type type) =>
        type
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Any(metadata => metadata is { Key: "PlasticWeave", Value: "false" });
}
