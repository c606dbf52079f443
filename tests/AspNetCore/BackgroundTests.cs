using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Plastic.Abstractions;
using Subjects;

namespace Plastic.AspNetCore.Tests;

public class BackgroundTests
{
    [Fact]
    public async Task Hosted_services_have_their_own_hosts_services_from_start_to_stop()
    {
        using var east = NewHost("east", _ => Task.CompletedTask);
        using var west = NewHost("west", _ => Task.CompletedTask);

        await east.StartAsync();
        await west.StartAsync();
        await Task.WhenAll(JobOf(east), JobOf(west));
        await east.StopAsync();
        await west.StopAsync();

        Assert.Equal(["start east east", "work east", "stop east"], east.Services.GetService<List<string>>());
        Assert.Equal(["start west west", "work west", "stop west"], west.Services.GetService<List<string>>());
        Assert.Throws<InvalidOperationException>(new Probe().Host);
    }

    [Fact]
    public async Task A_hosted_service_gets_scoped_services_only_from_a_scope_that_it_uses()
    {
        using var host = NewHost("east", async services =>
        {
            var outside = Assert.Throws<InvalidOperationException>(new Probe().Ticket);
            Assert.Matches(@"^PLA024: Subjects\.Probe: .*Subjects\.Ticket.*UseForAdvice", outside.Message);

            await using (var scope = services.CreateAsyncScope())
            {
                using var inScope = scope.ServiceProvider.UseForAdvice();
                await Task.Yield();
                Assert.Equal($"{scope.ServiceProvider.GetService<Ticket>()}", new Probe().Ticket());
            }

            Assert.Throws<InvalidOperationException>(new Probe().Ticket);
            Assert.Equal("east", new Probe().Host());
        });

        await host.StartAsync();
        await JobOf(host);
    }

    [Fact]
    public void Without_a_scope_the_error_names_the_class_and_the_calls()
    {
        var message = Assert.Throws<InvalidOperationException>(new Probe().Ticket).Message;

        Assert.Matches(@"^Subjects\.Probe needs a Subjects\.Ticket.*AddPlastic\(\).*UseForAdvice\(\)", message);
    }

    [Fact]
    public void Scopes_nest_in_a_program_without_a_host()
    {
        using var provider = Registrations("console").BuildServiceProvider();
        using var outer = provider.CreateScope();
        using var inner = provider.CreateScope();
        var probe = new Probe();

        using (outer.ServiceProvider.UseForAdvice())
        {
            using (inner.ServiceProvider.UseForAdvice())
            {
                Assert.Equal($"{inner.ServiceProvider.GetService<Ticket>()}", probe.Ticket());
            }

            Assert.Equal($"{outer.ServiceProvider.GetService<Ticket>()}", probe.Ticket());
        }

        Assert.Throws<InvalidOperationException>(probe.Ticket);
    }

    [Fact]
    public void An_instance_from_AddTransformed_keeps_the_scope_that_made_it()
    {
        using var provider = Registrations("east").AddPlastic().AddTransformed<Probe>().BuildServiceProvider();
        using var maker = provider.CreateScope();
        using var current = provider.CreateScope();
        using var inCurrent = current.ServiceProvider.UseForAdvice();

        var probe = maker.ServiceProvider.GetRequiredService<Probe>();

        Assert.Equal($"{maker.ServiceProvider.GetService<Ticket>()}", probe.Ticket());
    }

    [Fact]
    public void A_singleton_from_AddTransformed_gets_no_scoped_service_outside_a_scope()
    {
        var services = Registrations("east").AddPlastic().AddTransformed<Probe>(ServiceLifetime.Singleton);
        using var provider = services.BuildServiceProvider();
        var probe = provider.GetRequiredService<Probe>();

        Assert.Equal("east", probe.Host());
        Assert.StartsWith("PLA024", Assert.Throws<InvalidOperationException>(probe.Ticket).Message);
    }

    [Fact]
    public void A_singleton_from_AddTransformed_never_uses_another_hosts_scope()
    {
        using var east = Registrations("east")
            .AddPlastic()
            .AddTransformed<Probe>(ServiceLifetime.Singleton)
            .BuildServiceProvider();
        using var west = Registrations("west").AddPlastic().BuildServiceProvider();
        using var inWest = west.UseForAdvice();

        Assert.Equal("east", east.GetRequiredService<Probe>().Host());
    }

    [Fact]
    public void A_component_that_outlives_a_scope_does_not_keep_its_field_store()
    {
        var services = new ServiceCollection().AddScoped<IPersistentFieldStore, MemoryFieldStore>();
        using var provider = services.AddPlastic().BuildServiceProvider();
        var resources = ((IComponentInstance)new Probe()).ComponentResources;

        using (var first = provider.CreateScope())
        using (first.ServiceProvider.UseForAdvice())
        {
            resources.PersistFieldChange("secret", 1);
            Assert.True(resources.HasFieldChange("secret"));
        }

        using var second = provider.CreateScope();
        using var inSecond = second.ServiceProvider.UseForAdvice();
        Assert.False(resources.HasFieldChange("secret"));
    }

    [Fact]
    public void AddPlastic_returns_the_collection_and_may_be_called_twice()
    {
        var services = new ServiceCollection();
        Assert.Same(services, services.AddPlastic());
        var count = services.Count;

        Assert.Equal(count, services.AddPlastic().Count);
    }

    private static IServiceCollection Registrations(string name) =>
        new ServiceCollection().AddSingleton(new HostName(name)).AddScoped<Ticket>();

    private static IHost NewHost(string name, Func<IServiceProvider, Task> work)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddHostedService<Job>();
        builder.Services.AddPlastic();
        builder.Services.AddSingleton(new HostName(name)).AddScoped<Ticket>().AddSingleton(new List<string>());
        builder.Services.AddSingleton<Func<Task>>(services => () => work(services));
        return builder.Build();
    }

    private static Task JobOf(IHost host) =>
        host.Services.GetServices<IHostedService>().OfType<Job>().Single().ExecuteTask!;
}
