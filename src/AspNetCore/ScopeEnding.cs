using System.Collections.Concurrent;

namespace Plastic.AspNetCore;

/// <summary>A scoped service that ends ambient scopes when the container disposes its scope.</summary>
internal sealed class ScopeEnding : IDisposable
{
    private readonly ConcurrentStack<IDisposable> _ambientScopes = new();

    public void Add(IDisposable ambientScope) => _ambientScopes.Push(ambientScope);

    public void Dispose()
    {
        while (_ambientScopes.TryPop(out var scope))
        {
            scope.Dispose();
        }
    }
}
