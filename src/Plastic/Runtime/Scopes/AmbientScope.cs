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
    private AmbientScope? _previous;

    private AmbientScope(Func<IServiceProvider?> findServices, HostServices? host)
    {
        _findServices = findServices;
        _host = host;
        _previous = Flowing.Value;
    }

    /// <summary>The scope that this flow entered last. It may have ended.</summary>
    public static AmbientScope? Innermost => _everEntered ? Flowing.Value : null;

    /// <summary>Makes a scope the innermost of this flow.</summary>
    /// <param name="findServices">Asked at each use, because middleware may replace a request's services.</param>
    /// <param name="host">Null if the container has no <c>AddPlastic</c>.</param>
    public static AmbientScope Enter(Func<IServiceProvider?> findServices, HostServices? host)
    {
        if (!_everEntered)
        {
            _everEntered = true;
        }

        var scope = new AmbientScope(findServices, host);
        Flowing.Value = scope;
        return scope;
    }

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

        _previous = null;
    }

    private IServiceProvider? OwnProvider()
    {
        IServiceProvider? provider;

        // The server reuses a request's objects for the next request, so they must not be read after Dispose.
        lock (_gate)
        {
            provider = _findServices?.Invoke();
        }

        try
        {
            // A container may have several objects for its root. This gives the one that HostServices has.
            return provider?.GetService(typeof(IServiceProvider)) as IServiceProvider ?? provider;
        }
        catch (ObjectDisposedException) when (_host is not null)
        {
            // The scope is disposing its services, and one of them has advice on Dispose.
            return null;
        }
    }
}
