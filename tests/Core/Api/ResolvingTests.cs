using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Moq;
using Plastic.Abstractions;

namespace Plastic.Tests.Api;

/// <summary>
/// The first instance of a class takes a slower path than later ones, so these tests resolve more than once.
/// </summary>
public class ResolvingTests
{
    private const string Source = """
        using Microsoft.Extensions.DependencyInjection;
        public class One(Version version) { public object Got = version; }
        public class Generic<T>(List<T> list) { public object Got = list; }
        public class Hidden { Hidden(Version version) => Got = version; public object Got; }
        public class Keyed([FromKeyedServices("key")] Version version) { public object Got = version; }
        public class Optional(Version version, Uri uri = null) { public object Got = (version, uri); }
        public class Numbered(Version version, int retries = 3) { public object Got = (version, retries); }
        public class Shorter { public Shorter(Version version, Uri uri) { } public Shorter(Version version) => Got = version; public object Got; }
        public class Longer { public Longer() { } public Longer(Version version) => Got = version; public object Got; }
        public class Rivals { public Rivals(Version version, Random random) { } public Rivals(Uri uri) { } }
        public class Many(Version a, Version b, Version c, Version d, Version e, Version f, Version g, Version h, Version i, Version j, Version k, Version l, Version m) { public object Got = m; }
        public class Failing { public Failing(Version version) => throw new FormatException(); }
        public class Circle(IDisposable other) : ICloneable { public object Clone() => other; }
        public class Other(ICloneable circle) : IDisposable { public void Dispose() => circle.Clone(); }
        public class Given(Version version, Plastic.IInstanceContext context) { public object Got = (version, context.InstanceType.Name); }
        public class Asking { private Plastic.IInstanceContext _context; public object Got => _context; }
        """;

    private static readonly Version Service = new(1, 0);
    private static readonly Version KeyedService = new(2, 0);
    private static readonly List<string> Names = [];

    private static readonly PlasticManager Manager = Woven
        .From(Source)
        .Old("Old", null, _ => { })
        .For("Asking", type => type.Field("_context").InjectFromInstanceContext())
        .Verified();

    public static TheoryData<string, object> Expected =>
        new()
        {
            { "One", Service },
            { "Generic<string>", Names },
            { "Hidden", Service },
            { "Keyed", KeyedService },
            { "Optional", (Service, (Uri)null) },
            { "Numbered", (Service, 3) },
            { "Shorter", Service },
            { "Longer", Service },
            { "Many", Service },
            { "Given", (Service, "Given") },
        };

    [Theory]
    [MemberData(nameof(Expected), DisableDiscoveryEnumeration = true)]
    public void Each_instance_gets_its_constructors_arguments(string name, object expected)
    {
        using var provider = Services(name).BuildServiceProvider();

        for (var i = 0; i < 3; i++)
        {
            Assert.Equal(expected, (object)((dynamic)provider.GetRequiredService<object>()).Got);
        }
    }

    [Theory]
    [InlineData("One")]
    [InlineData("Generic<string>")]
    [InlineData("Hidden")]
    [InlineData("Longer")]
    public void Resolving_a_component_allocates_at_most_64_bytes_more_than_a_plain_class(string name)
    {
        using var provider = Services(name).BuildServiceProvider();

        var plain = BytesAllocated.Of(() => new StrongBox<object>());

        Assert.InRange(BytesAllocated.Of(provider.GetRequiredService<object>), plain, plain + 64);
    }

    [Fact]
    public void A_service_that_only_one_container_has_is_missed_in_the_other()
    {
        var services = new ServiceCollection().AddTransformed<object>(Manager, "One");
        using var without = services.BuildServiceProvider();
        using var with = services.AddSingleton(Service).BuildServiceProvider();
        with.GetRequiredService<object>();

        var error = Assert.Throws<InvalidOperationException>(without.GetRequiredService<object>);

        Assert.Contains("parameter 'version'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Resources_that_only_one_container_has_reach_only_its_instances()
    {
        var resources = Mock.Of<IComponentResources>();
        var services = Services("One");
        using var without = services.BuildServiceProvider();
        using var with = services.AddSingleton(resources).BuildServiceProvider();

        for (var i = 0; i < 3; i++)
        {
            Assert.NotSame(resources, ResourcesOf(without.GetRequiredService<object>()));
            Assert.Same(resources, ResourcesOf(with.GetRequiredService<object>()));
        }
    }

    [Fact]
    public void Constructors_are_ambiguous_only_in_a_container_that_fits_both()
    {
        var services = Services("Rivals").AddSingleton(new Uri("urn:test"));
        using var one = services.BuildServiceProvider();
        using var both = services.AddSingleton(Random.Shared).BuildServiceProvider();
        one.GetRequiredService<object>();

        var error = Assert.Throws<InvalidOperationException>(both.GetRequiredService<object>);

        Assert.Contains("ambiguous", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_constructors_exception_arrives_as_it_is_and_leaves_nothing_behind()
    {
        using var provider = Services("Failing").BuildServiceProvider();

        Assert.Throws<FormatException>(provider.GetRequiredService<object>);
        Assert.Throws<FormatException>(provider.GetRequiredService<object>);
    }

    [Fact]
    public void A_cycle_is_named_from_where_it_begins()
    {
        using var provider = new ServiceCollection()
            .AddTransformed<object>(Manager, "Circle")
            .AddTransformed<ICloneable>(Manager, "Circle")
            .AddTransformed<IDisposable>(Manager, "Other")
            .BuildServiceProvider();

        var error = Assert.Throws<InvalidOperationException>(provider.GetRequiredService<object>);

        Assert.Contains("detected: Other -> Circle -> Other.", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Asking_the_context_for_a_service_allocates_nothing(bool hasOwnScope, bool hasAmbientScope)
    {
        using var provider = Services("Asking").BuildServiceProvider();
        using var scope = provider.CreateScope();
        var manager = Woven
            .From(Source)
            .UseServices(provider)
            .For("Asking", type => type.Field("_context").InjectFromInstanceContext())
            .Verified();
        dynamic instance = hasOwnScope ? scope.ServiceProvider.GetRequiredService<object>() : manager.New("Asking");
        IInstanceContext context = instance.Got;
        using var ambient = hasAmbientScope ? scope.ServiceProvider.UseForAdvice() : null;

        Assert.Same(Service, context.Get<Version>());
        Assert.Equal(0, BytesAllocated.Of(context.Get<Version>));
    }

    private static IComponentResources ResourcesOf(object component) =>
        ((IComponentInstance)component).ComponentResources;

    private static IServiceCollection Services(string name) =>
        new ServiceCollection()
            .AddSingleton(Service)
            .AddSingleton(Names)
            .AddKeyedSingleton("key", KeyedService)
            .AddTransformed<object>(Manager, name, ServiceLifetime.Transient);
}
