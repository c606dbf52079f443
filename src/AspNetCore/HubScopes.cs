using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Plastic.AspNetCore;

/// <summary>
/// SignalR makes a scope for each hub call, apart from the request that carries the connection. This filter makes it
/// the ambient one. Its methods are not async on purpose: the scope then stays ambient in SignalR's own method for the
/// call, which goes on to enumerate a stream that the hub returns.
/// </summary>
internal sealed class HubScopes : IConfigureOptions<HubOptions>, IHubFilter
{
    public void Configure(HubOptions options) => options.AddFilter(this);

    public ValueTask<object?> InvokeMethodAsync(
        HubInvocationContext invocationContext,
        Func<HubInvocationContext, ValueTask<object?>> next
    )
    {
        Enter(invocationContext.ServiceProvider);
        return next(invocationContext);
    }

    public Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        Enter(context.ServiceProvider);
        return next(context);
    }

    public Task OnDisconnectedAsync(
        HubLifetimeContext context,
        Exception? exception,
        Func<HubLifetimeContext, Exception?, Task> next
    )
    {
        Enter(context.ServiceProvider);
        return next(context, exception);
    }

    private static void Enter(IServiceProvider services) =>
        services.GetRequiredService<ScopeEnding>().Add(services.UseForAdvice());
}
