using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Plastic.Abstractions;

namespace Plastic.Tests.Reflection;

/// <summary>What the runtime, and frameworks that use reflection, make of a woven class.</summary>
public class FrameworkTests
{
    [Fact]
    public void An_event_source_still_logs()
    {
        const string Source = """
            using System.Diagnostics.Tracing;
            public sealed class Subject : EventSource
            {
                string _prefix = ">";
                [Event(1)] public void One(string text) => WriteEvent(1, _prefix + text);
                public void Two(int number) => WriteEvent(2, number);
            }
            """;
        var subject = Woven.Subject(Source, type =>
        {
            type.Field("_prefix").SetConduit(new OutsideConduit());
            type.Method("One").AddAdvice(call => call.Proceed()).AddAdvice(call => call.Proceed());
            type.Method("Two").InsertBefore(_ => { });
        });
        using EventSource source = subject;
        using var listener = new Listener();
        listener.EnableEvents(source, EventLevel.Verbose);

        subject.One("a");
        subject.Two(7);

        Assert.Equal(["One >a", "Two 7"], listener.Heard);
    }

    [Fact]
    public void The_fields_that_the_weaver_adds_compare_equal()
    {
        var instantiator = Woven
            .From("public class Subject { int _amount = 5; public int Amount() => _amount; }")
            .For("Subject", type => type.Field("_amount").SetComputedConduit(_ => new OutsideConduit()))
            .AddWorker("Component", (_, _, _) => { })
            .Verified()
            .GetClassInstantiator<object>("Subject");

        var one = instantiator.NewInstance();
        var other = instantiator.With("another context").NewInstance();

        Assert.NotEqual(((IComponentInstance)one).ComponentResources, ((IComponentInstance)other).ComponentResources);
        var fields = one.GetType().GetFields(Woven.Declared);
        Assert.Equal(4, fields.Length);
        Assert.All(fields, field => Assert.True(Equals(field.GetValue(one), field.GetValue(other)), field.Name));
    }

    [Fact]
    public void A_ComImport_class_is_left_alone()
    {
        const string Source = """
            [System.Runtime.InteropServices.ComImport, System.Runtime.InteropServices.Guid("00000000-0000-0000-C000-000000000099")]
            public class Link;
            public class Other;
            """;
        var seen = new List<string>();

        var manager = Woven.From(Source).AddWorker("See", (type, _, _) => seen.Add(type.ClassName)).Create();

        Assert.True(manager.Assemblies[0].GetTypes().Single(type => type.Name == "Link").IsImport);
        Assert.Equal(["Other"], seen);
    }

    [Fact]
    public void Half_a_surrogate_pair_stays_in_constants_and_defaults()
    {
        var source = $$"""
            public class Subject
            {
                public const string High = "\uD800", Low = "\uDC00", Mark = "\uFFFD", Long = "{{new string(
                'x',
                62
            )}}\uD800";
                public void Go(string text = "a\uDFFFb") { }
            }
            """;

        Type type = Woven.Subject(source, subject => subject.Method("Go").AddAdvice(call => call.Proceed())).GetType();

        var constants = type.GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => field.GetRawConstantValue());
        Assert.Equal(["\uD800", "\uDC00", "\uFFFD", new string('x', 62) + "\uD800"], constants);
        Assert.Equal("a\uDFFFb", type.GetMethod("Go").GetParameters()[0].DefaultValue);
    }

    [Fact]
    public void A_collectible_subclass_of_an_advised_class_unloads()
    {
        const string Source = "public class Subject { int _n; [Mark(\"\")] public virtual int Go<T>() => _n; }";
        var manager = Woven
            .From(Source)
            .AddWorker("Advise", (type, _, _) =>
            {
                var handle = type.Field("_n").GetHandle();
                type.Method("Go")
                    .AddAdvice(call =>
                    {
                        handle.Set(call.Instance, call.HasAttribute<MarkAttribute>() ? 5 : 0);
                        call.Proceed();
                    });
            })
            .Create();

        var context = UseSubclass(
            Fixture.Compile("public class Child : Subject;", "Child", references: Fixture.Of(Source)),
            manager.Assemblies[0]
        );
        for (var i = 0; i < 20 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(context.IsAlive);
        GC.KeepAlive(manager);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseSubclass(string path, Assembly woven)
    {
        var context = new PlugIn(woven);
        var child = context.LoadFromAssemblyPath(path).GetType("Child");
        var go = child.GetMethod("Go").MakeGenericMethod(child);
        Assert.Equal(5, go.Invoke(Activator.CreateInstance(child), null));
        context.Unload();
        return new WeakReference(context);
    }

    private sealed class PlugIn(Assembly woven) : AssemblyLoadContext(isCollectible: true)
    {
        protected override Assembly Load(AssemblyName assemblyName) => assemblyName.Name == "Fixture" ? woven : null;
    }

    private sealed class Listener : EventListener
    {
        public List<string> Heard { get; } = [];

        protected override void OnEventWritten(EventWrittenEventArgs eventData) =>
            Heard.Add($"{eventData.EventName} {eventData.Payload[0]}");
    }
}
