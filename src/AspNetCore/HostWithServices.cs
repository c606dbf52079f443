using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Plastic.Scopes;

namespace Plastic.AspNetCore;

/// <summary>
/// Starts and stops a host with its services as the ambient ones. They flow from there into the hosted services, and
/// into the tasks and timers that those start.
/// </summary>
internal sealed class HostWithServices(IHost inner, HostServices host) : IHost, IAsyncDisposable
{
    public IServiceProvider Services => inner.Services;

    /// <summary>Every host builder registers its host with a factory, before the application's own services.</summary>
    public static void Wrap(IServiceCollection services)
    {
        for (var i = 0; i < services.Count; i++)
        {
            var registration = services[i];
            if (registration.ServiceType != typeof(IHost) || registration.IsKeyedService)
            {
                continue;
            }

            if (registration.ImplementationFactory is { } create)
            {
                services[i] = ServiceDescriptor.Singleton<IHost>(root => new HostWithServices(
                    (IHost)create(root),
                    root.GetRequiredService<HostServices>()
                ));
            }
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken = default)
    {
        using var scope = Enter();
        await inner.StartAsync(cancellationToken).ConfigureAwait(false);
    }

    public async Task StopAsync(CancellationToken cancellationToken = default)
    {
        using var scope = Enter();
        await inner.StopAsync(cancellationToken).ConfigureAwait(false);
    }

    public void Dispose()
    {
        using var scope = Enter();
        inner.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        using var scope = Enter();
        if (inner is IAsyncDisposable asynchronous)
        {
            await asynchronous.DisposeAsync().ConfigureAwait(false);
        }
        else
        {
            inner.Dispose();
        }
    }

    private AmbientScope Enter() => AmbientScope.Enter(() => host.Root, host);
}
