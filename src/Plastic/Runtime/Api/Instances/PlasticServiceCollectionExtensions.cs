using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Plastic.Model;
using Plastic.Runtime;

namespace Plastic;

/// <summary>
/// Registers transformed classes, so that each instance's context is the services of the scope that makes it.
/// </summary>
public static class PlasticServiceCollectionExtensions
{
    /// <summary>Registers a class that was woven at build time.</summary>
    /// <exception cref="InvalidOperationException">The class was not woven.</exception>
    public static IServiceCollection AddTransformed<
        TService,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TImplementation
    >(this IServiceCollection services, ServiceLifetime lifetime = ServiceLifetime.Scoped)
        where TService : class
        where TImplementation : class, TService
    {
        var type = typeof(TImplementation);
        var woven = Values.Lineage(type).Select(WovenAssemblies.Find).FirstOrDefault(found => found is not null)
            ?? throw new ProblemSite(ReflectedTypes.Describe(type).ToString()).Invalid(
                Codes.BadModule,
                "The class was not woven at build time.",
                "Reference Plastic.Build and select the class in a [PlasticModule], or pass a PlasticManager."
            );
        return Add(
            services,
            new ClassInstantiator<TService>(woven.Defaults.For(type), new InstanceFactory(type)),
            lifetime
        );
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
        ArgumentNullException.ThrowIfNull(manager);
        return Add(services, (ClassInstantiator<TService>)manager.GetClassInstantiator<TService>(className), lifetime);
    }

    private static IServiceCollection Add<TService>(
        IServiceCollection services,
        ClassInstantiator<TService> instantiator,
        ServiceLifetime lifetime
    )
        where TService : class
    {
        ArgumentNullException.ThrowIfNull(services);
        services.Add(new ServiceDescriptor(typeof(TService), instantiator.NewInstance, lifetime));
        return services;
    }
}
