namespace Plastic.Scopes;

/// <summary>
/// The service scope that advice uses in one flow of control: a request, a hub call, or a block of the user's. It
/// flows into the tasks and timers that the flow starts. Those may outlive it, so it forgets its services when it
/// ends, and they get the host's from then on.
/// </summary>
internal sealed class AmbientScope : IDisposable
{
    private static readonly AsyncLocal<AmbientScope?> Flowing = new();

    // Spares a program that enters no scope the cost of looking for one.
    private static bool _everEntered;

    private readonly object _gate = new();
    private readonly HostServices? _host;
    private Func<IServiceProvider?>? _findServices;

    /// <summary>The services of a scope that always has the same ones.</summary>
    private volatile IServiceProvider? _fixedServices;
    private AmbientScope? _previous;

    private AmbientScope(HostServices? host)
    {
        _host = host;
        _previous = Flowing.Value;
    }

    /// <summary>The scope that this flow entered last. It may have ended.</summary>
    public static AmbientScope? Innermost => _everEntered ? Flowing.Value : null;

    /// <summary>Makes a scope the innermost of this flow.</summary>
    /// <param name="findServices">Asked at each use, because middleware may replace a request's services.</param>
    /// <param name="host">Null if the container has no <c>AddPlastic</c>.</param>
    public static AmbientScope Enter(Func<IServiceProvider?> findServices, HostServices? host) =>
        Enter(new AmbientScope(host) { _findServices = findServices });

    /// <summary>Makes a scope whose services never change the innermost of this flow.</summary>
    public static AmbientScope Enter(IServiceProvider services, HostServices? host) =>
        Enter(new AmbientScope(host) { _fixedServices = Canonical(services) });

    /// <summary>The scope's services; once it has ended, its host's; null if it has no host either.</summary>
    public CurrentServices? Services()
    {
        if (OwnProvider() is { } provider)
        {
            return new CurrentServices(provider, _host);
        }

        return _host is null ? null : new CurrentServices(_host.Root, _host);
    }

    /// <summary>Ends the scope in every flow that has it. This flow returns to the scope that it had before.</summary>
    public void Dispose()
    {
        if (Flowing.Value == this)
        {
            Flowing.Value = _previous;
        }

        lock (_gate)
        {
            _findServices = null;
        }

        _fixedServices = null;
        _previous = null;
    }

    private static AmbientScope Enter(AmbientScope scope)
    {
        if (!_everEntered)
        {
            _everEntered = true;
        }

        Flowing.Value = scope;
        return scope;
    }

    /// <summary>A container may have several objects for its root. This gives the one that HostServices has.</summary>
    private static IServiceProvider Canonical(IServiceProvider provider) =>
        provider.GetService(typeof(IServiceProvider)) as IServiceProvider ?? provider;

    private IServiceProvider? OwnProvider()
    {
        if (_fixedServices is { } services)
        {
            return _host is null ? services : UnlessDisposed(services);
        }

        IServiceProvider? provider;

        // The server reuses a request's objects for the next request, so they must not be read after Dispose.
        lock (_gate)
        {
            provider = _findServices?.Invoke();
        }

        return provider is null ? null : UnlessDisposed(provider);
    }

    private IServiceProvider? UnlessDisposed(IServiceProvider provider)
    {
        try
        {
            return Canonical(provider);
        }
        catch (ObjectDisposedException) when (_host is not null)
        {
            // The scope is disposing its services, and one of them has advice on Dispose.
            return null;
        }
    }
}
