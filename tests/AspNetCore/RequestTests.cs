using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;
using Subjects;

namespace Plastic.AspNetCore.Tests;

public class RequestTests
{
    [Fact]
    public async Task Overlapping_requests_on_two_hosts_each_see_only_their_own_services()
    {
        const int PerHost = 10;
        var rendezvous = new Rendezvous(2 * PerHost);
        await using var east = await StartWithControllers("east");
        await using var west = await StartWithControllers("west");

        var sites = Enumerable.Repeat(east, PerHost).Concat(Enumerable.Repeat(west, PerHost));
        var answers = await Task.WhenAll(sites.Select(site => site.Get("/controller")));

        var tickets = Array.ConvertAll(answers, AssertOneTicket);
        Assert.Distinct(tickets);
        Assert.All(tickets[..PerHost], ticket => Assert.StartsWith("east", ticket));
        Assert.All(tickets[PerHost..], ticket => Assert.StartsWith("west", ticket));

        Task<TestSite> StartWithControllers(string name) =>
            TestSite.Start(
                name,
                services => services.AddSingleton(rendezvous).AddControllers(),
                app => app.MapControllers()
            );
    }

    [Fact]
    public async Task A_Razor_page_has_its_requests_services()
    {
        await using var site = await TestSite.Start(
            "east",
            services =>
            {
                services.AddRazorPages();
                services.AddDataProtection().UseEphemeralDataProtectionProvider();
            },
            app => app.MapRazorPages()
        );

        Assert.NotEqual(AssertOneTicket(await site.Get("/page")), AssertOneTicket(await site.Get("/page")));
    }

    [Theory]
    [InlineData(HttpTransportType.WebSockets)]
    [InlineData(HttpTransportType.LongPolling)]
    public async Task Each_hub_call_has_its_own_scope(HttpTransportType transport)
    {
        await using var site = await TestSite.Start(
            "east",
            services => services.AddSignalR().AddHubOptions<TicketsHub>(hub => hub.EnableDetailedErrors = true),
            app => app.MapHub<TicketsHub>("/hub")
        );
        await using var hub = new HubConnectionBuilder()
            .WithUrl(new Uri(site.Client.BaseAddress!, "/hub"), transport, options =>
                options.Proxy = new System.Net.WebProxy()
            )
            .Build();
        var connected = new TaskCompletionSource<string[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        hub.On<string[]>("Connected", connected.SetResult);
        await hub.StartAsync();

        string[][] answers =
        [
            await hub.InvokeAsync<string[]>("Tickets"),
            await hub.InvokeAsync<string[]>("Tickets"),
            await hub.StreamAsync<string>("Stream").ToArrayAsync(),
            await connected.Task,
        ];

        Assert.Distinct(answers.Select(AssertOneTicket));
    }

    [Fact]
    public async Task A_Blazor_circuits_activity_has_the_circuits_scope()
    {
        await using var site = await TestSite.Start("east");
        using var hubCall = site.App.Services.CreateScope();
        using var circuit = site.App.Services.CreateScope();
        using var inHubCall = hubCall.ServiceProvider.UseForAdvice();
        string? seen = null;

        var handler = circuit.ServiceProvider.GetServices<CircuitHandler>().Single();
        var activity = handler.CreateInboundActivityHandler(async _ =>
        {
            await Task.Yield();
            seen = new Probe().Ticket();
        });
        await activity(null!);

        Assert.Equal($"{circuit.ServiceProvider.GetService<Ticket>()}", seen);
        Assert.Equal($"{hubCall.ServiceProvider.GetService<Ticket>()}", new Probe().Ticket());
    }

    [Fact]
    public async Task A_startup_filter_that_was_registered_first_has_the_scope_too()
    {
        await using var site = await TestSite.Start("east", services =>
            services.AddSingleton<IStartupFilter, AnsweringFilter>()
        );

        AssertOneTicket(await site.Get("/"));
    }

    [Fact]
    public async Task Advice_follows_middleware_that_replaces_the_requests_services()
    {
        await using var site = await TestSite.Start("east", map: app => app.Run(async context =>
            {
                new Probe().Ticket();
                using var tenant = context.RequestServices.CreateScope();
                context.RequestServices = tenant.ServiceProvider;
                await Answer(context);
            }));

        AssertOneTicket(await site.Get("/"));
    }

    [Fact]
    public async Task A_singleton_from_AddTransformed_uses_the_current_request()
    {
        await using var site = await TestSite.Start(
            "east",
            services => services.AddTransformed<Probe>(ServiceLifetime.Singleton),
            app => app.MapGet("/", (Ticket ticket, Probe probe) => new[] { $"{ticket}", probe.Ticket() })
        );

        Assert.NotEqual(AssertOneTicket(await site.Get("/")), AssertOneTicket(await site.Get("/")));
    }

    [Fact]
    public async Task Work_that_outlives_its_request_has_the_hosts_services_and_lets_go_of_the_requests()
    {
        var ended = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        ExecutionContext? leftOver = null;
        WeakReference? ticket = null;
        await using var site = await TestSite.Start(
            "east",
            services => services.AddSingleton(ended).AddScoped<Farewell>(),
            app => app.MapGet("/first", Capture)
        );

        // One connection serves its requests in turn, so the first has ended when the second is answered.
        await site.Client.GetAsync("/first");
        await site.Client.GetAsync("/second");

        Assert.Equal("east", await ended.Task);
        ExecutionContext.Run(
            leftOver!,
            _ =>
            {
                Assert.Equal("east", new Probe().Host());
                Assert.Contains("UseForAdvice", Assert.Throws<InvalidOperationException>(new Probe().Ticket).Message);
            },
            null
        );
        GC.Collect();
        Assert.False(ticket!.IsAlive);
        GC.KeepAlive(leftOver);

        [MethodImpl(MethodImplOptions.NoInlining)]
        void Capture(Ticket own, Probe singleton, Farewell farewell)
        {
            singleton.Ticket();
            ticket = new WeakReference(own);
            leftOver = ExecutionContext.Capture();
        }
    }

    /// <summary>Asserts that advice got the ticket that the answer starts with, and returns it.</summary>
    private static string AssertOneTicket(string[] answer)
    {
        Assert.True(answer.Length > 1);
        return Assert.Single(answer.Distinct());
    }

    private static Task Answer(HttpContext context) =>
        context.Response.WriteAsJsonAsync(
            new[] { $"{context.RequestServices.GetService<Ticket>()}", new Probe().Ticket() }
        );

    private sealed class AnsweringFilter : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app => app.Run(Answer);
    }
}
