using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Moq;
using Plastic.Abstractions;

namespace Plastic.Tests.Api;

/// <summary>A component gets its own context and resources on first use. Nothing but the cost may show that.</summary>
public class ComponentFirstUseTests
{
    private const string Source = """
        public class Quiet { public long Size = 1; }
        public class Busy { public Busy() => Size = 1; public long Size { get; set; } }
        public class Base { public Base() => Hook.Run(this, "base"); }
        public class Derived : Base { public Derived() : this(1) => Hook.Run(this, "outer"); Derived(int n) => Hook.Run(this, "inner"); }
        public class QuietDerived : Base { public int Size = 1; }
        public class Injected { private Plastic.IInstanceContext _context; private IComponentResources _resources; public object[] Both => [_context, _resources]; }
        public record Note(string Text) { public Note Copy() => this with { }; }
        public class Cloned { public object Copy() => MemberwiseClone(); }
        [NotTransformed] public static class Hook { public static Action<object, string> Run = (_, _) => { }; }
        """;

    [Theory]
    [InlineData("Quiet")]
    [InlineData("Busy")]
    public void A_new_component_allocates_only_its_two_fields(string name)
    {
        using var services = new ServiceCollection().BuildServiceProvider();
        var instantiator = Components().UseServices(services).Verified().GetClassInstantiator<object>(name);

        var plain = BytesAllocated.Of(() => new StrongBox<long>());

        Assert.Equal(plain + (2 * IntPtr.Size), BytesAllocated.Of(instantiator.NewInstance));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Threads_that_race_for_the_first_use_get_the_same_resources(bool isScoped)
    {
        var create = Maker(Components().Verified(), "Derived", isScoped);
        var components = Enumerable.Range(0, 20_000).Select(_ => create()).ToArray();
        var seen = new IComponentResources[4][];
        using var start = new Barrier(seen.Length);
        var threads = Enumerable.Range(0, seen.Length).Select(index => new Thread(() => Use(index))).ToList();

        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        Assert.All(seen, resources => Assert.True(resources.SequenceEqual(seen[0])));
        Assert.True(seen[0].Select(resources => resources.Component).SequenceEqual(components));

        void Use(int index)
        {
            start.SignalAndWait();
            seen[index] = Array.ConvertAll(components, component => component.ComponentResources);
        }
    }

    [Theory]
    [InlineData("Derived", "base", false)]
    [InlineData("Derived", "inner", false)]
    [InlineData("Derived", "outer", false)]
    [InlineData("Derived", "inner", true)]
    [InlineData("QuietDerived", "base", false)]
    public void A_first_use_in_any_constructor_keeps_a_persisted_value(string name, string place, bool isScoped)
    {
        var store = new MemoryFieldStore();
        store.Store(name, "size", "the user's");
        var manager = Components()
            .ConfigureInstantiators((_, instantiator) => instantiator.With<IPersistentFieldStore>(store))
            .Verified();
        IComponentResources early = null;
        SetHook(manager, (instance, current) =>
        {
            if (current == place)
            {
                early = ((IComponentInstance)instance).ComponentResources;
                early.PersistFieldChange("size", "initial");
            }
        });

        var resources = Maker(manager, name, isScoped)().ComponentResources;

        Assert.Same(early, resources);
        Assert.Equal("the user's", resources.GetFieldChange("size"));
        resources.PersistFieldChange("size", "later");
        Assert.Equal("later", resources.GetFieldChange("size"));
    }

    [Fact]
    public void Construction_ends_even_if_another_thread_makes_the_first_use_meanwhile()
    {
        const int Count = 20_000;
        var manager = Components().Verified();
        var create = Maker(manager, "Derived", isScoped: false);
        var seen = new HashSet<IComponentResources>();
        IComponentInstance newest = null;
        var isDone = false;
        SetHook(manager, (instance, _) => Volatile.Write(ref newest, (IComponentInstance)instance));
        create();
        var user = new Thread(() =>
        {
            do
            {
                seen.Add(Volatile.Read(ref newest).ComponentResources);
            } while (!Volatile.Read(ref isDone));
        });

        user.Start();
        for (var i = 0; i < Count; i++)
        {
            create();
        }

        Volatile.Write(ref isDone, true);
        user.Join();

        Assert.All(seen, resources =>
        {
            Assert.Same(resources, resources.Component.ComponentResources);
            Assert.False(IsConstructing(resources));
        });
    }

    [Fact]
    public void A_hosts_factory_runs_before_the_constructor()
    {
        var log = new List<string>();
        var manager = Components()
            .UseComponentResources<IComponentResources>(
                (component, model, services) =>
                {
                    log.Add("factory");
                    return new ComponentResources(component, model, services);
                }
            )
            .Verified();
        SetHook(manager, (_, place) => log.Add(place));

        manager.New("Base");
        manager.New("Base");

        Assert.Equal(["factory", "base", "factory", "base"], log);
    }

    [Fact]
    public void Resources_given_with_With_serve_only_that_instantiator()
    {
        var given = Mock.Of<IComponentResources>();
        var usual = Components().Verified().GetClassInstantiator<IComponentInstance>("Quiet");
        usual.NewInstance();

        Assert.Same(given, usual.With(given).NewInstance().ComponentResources);
        Assert.IsType<ComponentResources>(usual.NewInstance().ComponentResources);
    }

    [Theory]
    [InlineData("module")]
    [InlineData("ambient")]
    [InlineData("own scope")]
    public void Resources_that_are_a_service_are_fetched_at_construction(string source)
    {
        var given = Mock.Of<IComponentResources>();
        var services = new ServiceCollection().AddSingleton(given);
        using var provider = services.BuildServiceProvider();
        var manager = (source == "module" ? Components().UseServices(provider) : Components()).Verified();
        using var scoped = services.AddTransformed<IComponentInstance>(manager, "Quiet").BuildServiceProvider();
        manager.New("Quiet");

        IComponentInstance component;
        using (source == "ambient" ? provider.UseForAdvice() : null)
        {
            component = source == "own scope" ? scoped.GetRequiredService<IComponentInstance>() : manager.New("Quiet");
        }

        provider.Dispose();
        scoped.Dispose();
        Assert.Same(given, component.ComponentResources);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Injected_fields_get_the_components_own_context_and_resources(bool isScoped)
    {
        var manager = Components()
            .For("Injected", type =>
            {
                type.Field("_context").InjectFromInstanceContext();
                type.Field("_resources").InjectFromInstanceContext();
            })
            .Verified();

        var component = Maker(manager, "Injected", isScoped)();

        object[] both = ((dynamic)component).Both;
        Assert.Same(component.ComponentResources, ((IInstanceContext)both[0]).Get<IComponentResources>());
        Assert.Same(component.ComponentResources, both[1]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_records_copy_is_equal_and_has_resources_of_its_own(bool isScoped)
    {
        var manager = Components().ConfigureInstantiators((_, instantiator) => instantiator.With("text")).Verified();
        var original = Maker(manager, "Note", isScoped)();

        IComponentInstance copy = ((dynamic)original).Copy();

        Assert.Same(copy, copy.ComponentResources.Component);
        Assert.Same(original, original.ComponentResources.Component);
        Assert.Equal("text", copy.ComponentResources.Services.GetService<string>());
        Assert.Equal(original, copy);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_clone_that_is_used_first_does_not_take_the_originals_resources(bool isScoped)
    {
        var original = Maker(Components().Verified(), "Cloned", isScoped)();
        IComponentInstance clone = ((dynamic)original).Copy();

        Assert.NotNull(clone.ComponentResources);
        Assert.Same(original, original.ComponentResources.Component);
    }

    [Fact]
    public void An_object_that_no_constructor_made_gets_resources()
    {
        var type = Components().Verified().Assemblies[0].GetType("Derived");

        var component = (IComponentInstance)RuntimeHelpers.GetUninitializedObject(type);

        Assert.Same(component, component.ComponentResources.Component);
        Assert.Same(component.ComponentResources, component.ComponentResources);
        Assert.False(IsConstructing(component.ComponentResources));
    }

    [Fact]
    public void A_used_and_an_unused_component_have_equal_fields()
    {
        var create = Maker(Components().Verified(), "Quiet", isScoped: false);
        var used = create();
        var unused = create();

        Assert.NotNull(used.ComponentResources);

        var fields = used.GetType().GetFields(Woven.Declared);
        Assert.All(fields, field => Assert.Equal(field.GetValue(unused), field.GetValue(used)));
    }

    private static PlasticManagerBuilder Components() => Woven.From(Source).Old("Old", null, _ => { });

    private static void SetHook(PlasticManager manager, Action<object, string> hook) =>
        manager.Assemblies[0].GetType("Hook").GetField("Run").SetValue(null, hook);

    private static Func<IComponentInstance> Maker(PlasticManager manager, string name, bool isScoped)
    {
        if (!isScoped)
        {
            return manager.GetClassInstantiator<IComponentInstance>(name).NewInstance;
        }

        var services = new ServiceCollection();
        services.AddTransformed<IComponentInstance>(manager, name, ServiceLifetime.Transient);
        return services.BuildServiceProvider().GetRequiredService<IComponentInstance>;
    }

    /// <summary>Resources that take their component to be under construction keep what others have stored.</summary>
    private static bool IsConstructing(IComponentResources resources)
    {
        var store = new MemoryFieldStore();
        store.Store(resources.Id, "probe", "stored");
        using var services = new ServiceCollection().AddSingleton<IPersistentFieldStore>(store).BuildServiceProvider();
        using var scope = services.UseForAdvice();
        resources.PersistFieldChange("probe", "changed");
        return resources.GetFieldChange("probe") is "stored";
    }
}
