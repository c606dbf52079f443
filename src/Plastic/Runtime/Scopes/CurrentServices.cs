using Microsoft.Extensions.DependencyInjection;

namespace Plastic.Scopes;

/// <summary>The services of the ambient scope at one moment, with the rules for who may have which.</summary>
internal readonly record struct CurrentServices(IServiceProvider Provider, HostServices? Host)
{
    /// <summary>Whether that provider is the root of this scope's container.</summary>
    public bool HasRoot(IServiceProvider provider) =>
        ReferenceEquals(provider, (object?)Host?.Root ?? Provider.GetService<IServiceScopeFactory>());

    /// <summary>
    /// Finds a service for one call; it is null if none is registered. Returns false for a scoped service outside any
    /// scope, which the root would make once and share with all callers.
    /// </summary>
    public bool TryGetForCall(Type type, out object? service)
    {
        var isRefused = ReferenceEquals(Provider, Host?.Root) && Host.NeedsScope(type) == true;
        service = isRefused ? null : Provider.GetService(type);
        return !isRefused;
    }

    /// <summary>
    /// Finds a service for an object to keep; it is null if none is registered. Returns false for a service that
    /// belongs to a scope, since the object may outlive it.
    /// </summary>
    public bool TryGetToKeep(Type type, out object? service)
    {
        if (Host?.NeedsScope(type) is { } needsScope)
        {
            service = needsScope ? null : Host.Root.GetService(type);
            return !needsScope;
        }

        // The registration is not known, so only a singleton is safe.
        service = Provider.GetService(type);
        return service is null || IsSameInAnotherScope(type, service);
    }

    private bool IsSameInAnotherScope(Type type, object service)
    {
        if (Provider.GetService<IServiceScopeFactory>() is not { } scopes)
        {
            return true;
        }

        var other = scopes.CreateAsyncScope();
        try
        {
            return ReferenceEquals(service, other.ServiceProvider.GetService(type));
        }
        finally
        {
            // A service may be disposable only asynchronously. Waiting for that in a constructor could deadlock.
            _ = other.DisposeAsync().AsTask();
        }
    }
}
