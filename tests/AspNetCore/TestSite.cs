using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Subjects;

namespace Plastic.AspNetCore.Tests;

/// <summary>A real host on a free loopback port, with a client for it.</summary>
internal sealed class TestSite(WebApplication app) : IAsyncDisposable
{
    public WebApplication App { get; } = app;

    public HttpClient Client { get; } =
        new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };

    /// <summary>The environment is Production, where the container does not validate scopes.</summary>
    public static async Task<TestSite> Start(
        string name,
        Action<IServiceCollection>? register = null,
        Action<WebApplication>? map = null
    )
    {
        var options = new WebApplicationOptions
        {
            ApplicationName = typeof(TestSite).Assembly.GetName().Name,
            EnvironmentName = "Production",
        };
        var builder = WebApplication.CreateSlimBuilder(options);
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddSingleton(new HostName(name)).AddScoped<Ticket>();
        builder.Services.AddSingleton<Probe>().AddTransient(typeof(Probe<>));
        register?.Invoke(builder.Services);
        builder.Services.AddPlastic();

        var app = builder.Build();
        map?.Invoke(app);
        return await Start(app);
    }

    public static async Task<TestSite> Start(WebApplication app)
    {
        await app.StartAsync();
        return new TestSite(app);
    }

    public async Task<string[]> Get(string path) => (await Client.GetFromJsonAsync<string[]>(path))!;

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await App.StopAsync();
        await App.DisposeAsync();
    }
}
