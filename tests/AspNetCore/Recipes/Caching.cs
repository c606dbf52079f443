using Microsoft.Extensions.Caching.Memory;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Method)]
public sealed class CachedAttribute : Attribute;

public sealed class CachedTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<CachedAttribute>())
        {
            method.AddAsyncAdvice(UseCache);
        }
    }

    private static async ValueTask UseCache(IAsyncMethodInvocation call)
    {
        // Nested pairs are equal when the method and all the arguments are.
        var arguments = call.GetArguments().Where(argument => argument is not CancellationToken);
        var key = arguments.Aggregate<object?, object>(call.Method, (pair, argument) => (pair, argument));

        var cache = call.InstanceContext.Get<IMemoryCache>();
        if (cache.TryGetValue(key, out var result))
        {
            call.ReturnValue = result;
            return;
        }

        await call.ProceedAsync().ConfigureAwait(false);
        call.Rethrow();
        cache.Set(key, call.ReturnValue, TimeSpan.FromMinutes(5));
    }
}
