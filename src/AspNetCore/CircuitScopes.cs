using Microsoft.AspNetCore.Components.Server.Circuits;
using Plastic.Scopes;

namespace Plastic.AspNetCore;

/// <summary>
/// A Blazor circuit has one scope for its whole life. Its events arrive as hub calls, whose scopes are not the one
/// that its components are given, so this handler makes the circuit's the ambient one.
/// </summary>
internal sealed class CircuitScopes(IServiceProvider services, HostServices host) : CircuitHandler, IDisposable
{
    private IServiceProvider? _services = services;

    public override int Order => int.MinValue;

    public override Func<CircuitInboundActivityContext, Task> CreateInboundActivityHandler(
        Func<CircuitInboundActivityContext, Task> next
    ) =>
        async activity =>
        {
            // The scope does not end with the activity, because a component's event handler may go on after it.
            AmbientScope.Enter(() => _services, host);
            await next(activity).ConfigureAwait(false);
        };

    public void Dispose() => _services = null;
}
