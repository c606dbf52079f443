using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Plastic.Scopes;

/// <summary>Reads a constructor's parameters as the container does.</summary>
internal static class ServiceParameters
{
    /// <summary>The key of <c>[FromKeyedServices]</c>, or null.</summary>
    public static object? KeyOf(ParameterInfo parameter) =>
        parameter.GetCustomAttribute<FromKeyedServicesAttribute>()?.Key;

    /// <summary>Whether the container has the service, without making it. Null if the container cannot tell.</summary>
    public static bool? IsRegistered(IServiceProvider services, Type type, object? key) =>
        key is null
            ? services.GetService<IServiceProviderIsService>()?.IsService(type)
            : services.GetService<IServiceProviderIsKeyedService>()?.IsKeyedService(type, key);
}
