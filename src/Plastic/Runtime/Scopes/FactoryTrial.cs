using Microsoft.Extensions.DependencyInjection;

namespace Plastic.Scopes;

/// <summary>Runs the factory of a transient service, to see whether it asks for a scoped one.</summary>
internal sealed class FactoryTrial(IServiceProvider root, Func<Type, object?, bool> needsScope) : IKeyedServiceProvider
{
    private bool _isRunning;
    private bool _askedForScoped;

    public bool AsksForScopedService(ServiceDescriptor registration, object? key)
    {
        _isRunning = true;
        try
        {
            // The result is not disposed: a factory may hand out an object that others use.
            if (registration.IsKeyedService)
            {
                registration.KeyedImplementationFactory?.Invoke(this, key);
            }
            else
            {
                registration.ImplementationFactory?.Invoke(this);
            }
        }
        catch (Exception) when (_askedForScoped)
        {
            // Check stopped the factory, which may have wrapped that exception in one of its own.
        }
        finally
        {
            _isRunning = false;
        }

        return _askedForScoped;
    }

    public object? GetService(Type serviceType)
    {
        Check(serviceType, null);
        return root.GetService(serviceType);
    }

    public object? GetKeyedService(Type serviceType, object? serviceKey)
    {
        Check(serviceType, serviceKey);
        return (root as IKeyedServiceProvider)?.GetKeyedService(serviceType, serviceKey);
    }

    public object GetRequiredKeyedService(Type serviceType, object? serviceKey)
    {
        Check(serviceType, serviceKey);
        return root.GetRequiredKeyedService(serviceType, serviceKey);
    }

    private void Check(Type type, object? key)
    {
        if (_isRunning && needsScope(type, key))
        {
            _askedForScoped = true;
            throw new InvalidOperationException($"{type} needs a service scope.");
        }
    }
}
