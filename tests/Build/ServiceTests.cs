using Microsoft.Extensions.DependencyInjection;

namespace Plastic.Build.Tests;

public class ServiceTests
{
    private const string Subject = """
        using Microsoft.Extensions.DependencyInjection;
        using Plastic;
        using Plastic.Build.Tests;
        [assembly: PlasticModule(typeof(Setup))]
        namespace Parts
        {
            public class Subject(Version given) : ISubject
            {
                private List<string> _injected;
                public Version Given => given;
                public List<string> Injected => _injected;
            }
        }
        public class Setup : IPlasticModule
        {
            public void Configure(PlasticManagerBuilder builder) => builder.AddNamespace("Parts").AddTransformer(type => type.Field("_injected").InjectFromInstanceContext());
            public static void Register(IServiceCollection services) => services.AddTransformed<ISubject, Parts.Subject>();
        }
        """;

    [Fact]
    public void A_class_woven_at_build_time_gets_its_scopes_services() =>
        AssertScoped(services =>
            Built.Start(Built.Weave(Subject)).GetType("Setup").GetMethod("Register").Invoke(null, [services])
        );

    [Fact]
    public void A_class_transformed_at_load_time_gets_its_scopes_services() =>
        AssertScoped(services =>
            services.AddTransformed<ISubject>(
                Woven
                    .From(Subject)
                    .For("Parts.Subject", type => type.Field("_injected").InjectFromInstanceContext())
                    .Verified(),
                "Parts.Subject"
            )
        );

    [Fact]
    public void A_class_that_was_not_woven_is_refused() =>
        Assert.StartsWith(
            $"PLA008: {typeof(ServiceTests)}: The class was not woven",
            Assert
                .Throws<InvalidOperationException>(() => new ServiceCollection().AddTransformed<ServiceTests>())
                .Message
        );

    private static void AssertScoped(Action<IServiceCollection> register)
    {
        var version = new Version(1, 2);
        var services = new ServiceCollection().AddScoped(_ => new List<string>()).AddSingleton(version);
        register(services);
        using var provider = services.BuildServiceProvider(validateScopes: true);
        using var first = provider.CreateScope();
        using var second = provider.CreateScope();

        Assert.NotSame(first.ServiceProvider.GetService<ISubject>(), second.ServiceProvider.GetService<ISubject>());
        Assert.All([first.ServiceProvider, second.ServiceProvider], scope =>
        {
            var subject = scope.GetRequiredService<ISubject>();
            Assert.Same(scope.GetRequiredService<List<string>>(), subject.Injected);
            Assert.Same(version, subject.Given);
        });
    }
}

public interface ISubject
{
    Version Given { get; }

    List<string> Injected { get; }
}
