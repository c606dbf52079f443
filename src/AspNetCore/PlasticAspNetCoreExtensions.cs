using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Plastic.AspNetCore;
using Plastic.Scopes;

namespace Plastic;

/// <summary>Connects woven classes to an ASP.NET Core host.</summary>
public static class PlasticAspNetCoreExtensions
{
    /// <summary>
    /// Makes <see cref="IInstanceContext.Get{T}"/> give the services of the current request, hub call or Blazor
    /// circuit, and in a hosted service those of the host. The call may stand anywhere among the registrations, and a
    /// second call does nothing.
    /// </summary>
    /// <returns>The same collection.</returns>
    public static IServiceCollection AddPlastic(this IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (services.Any(registration => registration.ServiceType == typeof(HostServices)))
        {
            return services;
        }

        services.AddSingleton(root => new HostServices(root, services));
        services.AddScoped<ScopeEnding>();
        HostWithServices.Wrap(services);

        // Each of these goes first among its kind, so that the application's own filters already have the scope.
        services.Insert(0, ServiceDescriptor.Singleton<IStartupFilter, RequestScopes>());
        services.Insert(0, ServiceDescriptor.Singleton<IConfigureOptions<HubOptions>, HubScopes>());
        services.Insert(0, ServiceDescriptor.Scoped<CircuitHandler, CircuitScopes>());
        return services;
    }
}
