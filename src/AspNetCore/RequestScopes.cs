using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Plastic.Scopes;

namespace Plastic.AspNetCore;

/// <summary>
/// Puts middleware at the start of the pipeline that makes each request's services the ambient scope.
/// </summary>
internal sealed class RequestScopes(HostServices host) : IStartupFilter
{
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            app.Use(rest => context => Invoke(context, rest));
            next(app);
        };

    // This method is not async on purpose. The scope then stays ambient in the server's own method for this request,
    // which goes on to run the response's callbacks and to dispose the request's services.
    private Task Invoke(HttpContext context, RequestDelegate rest)
    {
        var features = context.Features;
        var scope = AmbientScope.Enter(() => features.Get<IServiceProvidersFeature>()?.RequestServices, host);
        context.Response.RegisterForDispose(scope);

        // The services are made on first use, which is not safe from two tasks at once.
        _ = context.RequestServices;
        return rest(context);
    }
}
