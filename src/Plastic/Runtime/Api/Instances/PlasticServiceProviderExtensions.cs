using Microsoft.Extensions.DependencyInjection;
using Plastic.Scopes;

namespace Plastic;

/// <summary>Gives advice the services of a scope that your own code has made.</summary>
public static class PlasticServiceProviderExtensions
{
    /// <summary>
    /// Until the result is disposed, <see cref="IInstanceContext.Get{T}"/> gives these services to the code that
    /// follows, and to what it awaits or starts. Other threads and tasks are not affected.
    /// </summary>
    /// <example>
    /// <code>
    /// await using var scope = scopeFactory.CreateAsyncScope();
    /// using var _ = scope.ServiceProvider.UseForAdvice();
    /// </code>
    /// </example>
    public static IDisposable UseForAdvice(this IServiceProvider services)
    {
        ArgumentNullException.ThrowIfNull(services);
        return AmbientScope.Enter(services, services.GetService<HostServices>());
    }
}
