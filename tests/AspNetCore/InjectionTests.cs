using Microsoft.Extensions.DependencyInjection;
using Subjects;

namespace Plastic.AspNetCore.Tests;

/// <summary>Fields that are injected in a scope, into objects that <c>AddTransformed</c> did not make.</summary>
public sealed class InjectionTests : IDisposable
{
    private readonly ServiceProvider _provider = Registrations().AddPlastic().BuildServiceProvider();

    public static TheoryData<Type> ScopedServices =>
        [
            typeof(Ticket),
            typeof(IEnumerable<Ticket>),
            typeof(Wrapper<Ticket>),
            typeof(Wrapper<Wrapper<IEnumerable<Ticket>>>),
            typeof(Tuple<Ticket>),
            typeof(Wrapper<Tuple<Ticket>>),
            typeof(KeyedUser),
        ];

    public void Dispose() => _provider.Dispose();

    [Fact]
    public void A_field_takes_a_singleton_and_a_transient_that_needs_no_scope()
    {
        using var scope = _provider.CreateScope();
        using var inScope = scope.ServiceProvider.UseForAdvice();

        var host = _provider.GetRequiredService<HostName>();
        Assert.Same(host, new Holder<HostName>().Value);
        Assert.Same(host, new Holder<Wrapper<HostName>>().Value.Value);
        Assert.Same(host, new Holder<Tuple<HostName>>().Value.Item1);
        Assert.Same(_provider.GetService<IServiceProvider>(), new Holder<IServiceProvider>().Value);
    }

    [Theory]
    [MemberData(nameof(ScopedServices))]
    public void A_field_takes_nothing_that_is_scoped_or_depends_on_what_is(Type service)
    {
        using var scope = _provider.CreateScope();
        using var inScope = scope.ServiceProvider.UseForAdvice();
        var holder = typeof(Holder<>).MakeGenericType(service);

        var refusal = Assert.Throws<InvalidOperationException>(() => scope.ServiceProvider.GetService(holder));

        Assert.Matches(@"^PLA024: Subjects\.Holder<.*AddTransformed", refusal.Message);
    }

    [Fact]
    public void A_computed_field_takes_no_scoped_service_either()
    {
        using var scope = _provider.CreateScope();
        using var inScope = scope.ServiceProvider.UseForAdvice();

        Assert.Contains("AddTransformed", Assert.Throws<InvalidOperationException>(() => new ComputedHolder()).Message);
        Assert.Equal($"{scope.ServiceProvider.GetService<Ticket>()}", new Probe().Ticket());
    }

    [Fact]
    public void With_AddTransformed_fields_take_the_scopes_services()
    {
        var services = Registrations().AddPlastic().AddTransformed<Holder<Ticket>>().AddTransformed<ComputedHolder>();
        using var provider = services.BuildServiceProvider(validateScopes: true);
        using var scope = provider.CreateScope();
        using var inScope = scope.ServiceProvider.UseForAdvice();

        var ticket = scope.ServiceProvider.GetService<Ticket>();
        Assert.Same(ticket, scope.ServiceProvider.GetRequiredService<Holder<Ticket>>().Value);
        Assert.Same(ticket, scope.ServiceProvider.GetRequiredService<ComputedHolder>().Value);
    }

    [Fact]
    public void Without_AddPlastic_a_field_takes_only_singletons()
    {
        using var provider = Registrations().BuildServiceProvider();
        using var scope = provider.CreateScope();
        using var inScope = scope.ServiceProvider.UseForAdvice();

        Assert.Same(provider.GetService<HostName>(), new Holder<HostName>().Value);
        Assert.Contains("AddTransformed", Assert.Throws<InvalidOperationException>(() => new Holder<Ticket>()).Message);
    }

    private static IServiceCollection Registrations() =>
        new ServiceCollection()
            .AddSingleton(new HostName("east"))
            .AddScoped<Ticket>()
            .AddKeyedScoped("own", (_, _) => new HostName("scoped"))
            .AddTransient<KeyedUser>()
            .AddTransient(typeof(Wrapper<>))
            .AddTransient(services => Tuple.Create(services.GetRequiredService<Ticket>()))
            .AddTransient(services => Tuple.Create(services.GetRequiredService<HostName>()))
            .AddTransient(typeof(Holder<>));

    public sealed record KeyedUser([FromKeyedServices("own")] HostName Name);
}
