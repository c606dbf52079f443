using Moq;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;
using static Plastic.Bridge.LegacyOptions;

namespace Plastic.Compat.Dialects;

/// <summary>Loading, events and persistence under each dialect.</summary>
public class LifecycleTests
{
    private const string Logging = """
        public class Base { public List<string> Log = []; public void ContainingPageDidLoad() => Log.Add("own " + ((IComponentInstance)this).ComponentResources.IsLoaded); }
        public class Subject : Base { }
        """;

    private const string Persisted = """
        public class Base { [Mark] string _base = "base"; public string Low { get => _base; set => _base = value; } }
        public class Middle : Base { public Middle() => Low = "middle"; }
        public class Subject : Middle
        {
            [Mark] string _text = "";
            public Subject() : this(1) => _text = "built";
            Subject(int unused) { }
            public string Text { get => _text; set => _text = value; }
        }
        """;

    [Theory]
    [InlineData(None, false)]
    [InlineData(Tapestry50, true)]
    [InlineData(Tapestry51, true)]
    [InlineData(Tapestry52, false)]
    public void Before_version_52_a_component_is_loaded_as_its_loading_begins(LegacyOptions options, bool expected)
    {
        var subject = Under.Subject(options, Logging, old =>
            old.PrefixMethod(
                TransformConstants.ContainingPageDidLoadSignature,
                $"Log.Add(\"old \" + {old.ResourcesFieldName}.isLoaded());"
            )
        );
        var component = (IComponentInstance)subject;
        var listener = new Mock<IPageLifecycleListener>();
        component.ComponentResources.AddPageLifecycleListener(listener.Object);
        Assert.False(component.ComponentResources.IsLoaded);

        component.ContainingPageDidLoad();

        Assert.Equal([$"old {expected}", $"own {expected}"], (List<string>)subject.Log);
        listener.Verify(mock => mock.ContainingPageDidLoad(), Times.Once);
    }

    [Fact]
    public void A_subclass_is_loaded_early_although_its_base_is_not()
    {
        var manager = Woven
            .From(Logging)
            .AddWorker("Mixed", (plasticClass, support, model) =>
            {
                var options = support.IsRootTransformation ? None : Tapestry51;
                _ = new BridgeClassTransformation(plasticClass, support, model) { Options = options };
            })
            .Verified();

        string Load(string name)
        {
            var component = manager.New(name);
            ((IComponentInstance)component).ContainingPageDidLoad();
            return component.Log[0];
        }

        Assert.Equal(("own False", "own True"), (Load("Base"), Load("Subject")));
    }

    [Theory]
    [InlineData(None, "first second around")]
    [InlineData(Tapestry50, "first second around")]
    [InlineData(Tapestry51, "first second around")]
    [InlineData(Tapestry52, "second around first")]
    public void In_version_52_each_event_handler_is_advice_of_its_own(LegacyOptions options, string order)
    {
        List<string> log = [];
        void Around(IClassTransformation old) =>
            old.Advise(
                TransformConstants.DispatchComponentEvent,
                new OldAdvice(call =>
                {
                    call.Proceed();
                    log.Add("around");
                })
            );
        var component = (IComponentInstance)Under.Subject(options, Logging, old =>
            {
                if (options != Tapestry52)
                {
                    Around(old);
                }

                old.AddComponentEventHandler("go", 0, "first", new Handler(() => log.Add("first")));
                if (options == Tapestry52)
                {
                    Around(old);
                }

                old.AddComponentEventHandler("go", 0, "second", new Handler(() => log.Add("second")));
                old.AddComponentEventHandler("go", 1, "too few values", new Handler(() => log.Add("wrong")));
            });

        Assert.True(component.DispatchComponentEvent(new ComponentEvent("go")));
        Assert.Equal(order, string.Join(' ', log));
        Assert.False(component.DispatchComponentEvent(new ComponentEvent("other")));
        Assert.True(component.ComponentResources.ComponentModel.HandlesEvent("go"));
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void A_change_during_construction_does_not_replace_a_stored_one(LegacyOptions options)
    {
        var store = new MemoryFieldStore();
        var pages = Woven
            .From(Persisted)
            .AddWorker("Persist", new OldWorker(PersistEachWrite), options)
            .Verified()
            .GetClassInstantiator<object>("Subject")
            .With<IPersistentFieldStore>(store);
        dynamic first = pages.NewInstance();
        Assert.Equal("built middle", $"{first.Text} {first.Low}");
        first.Text = "typed";
        first.Low = "chosen";

        dynamic second = pages.NewInstance();
        Assert.Equal("typed chosen", $"{second.Text} {second.Low}");
        second.Text = "again";
        Assert.Equal("again", (string)first.Text);

        store.Store("Other", "_text", "kept");
        ((IComponentInstance)second).ComponentResources.DiscardPersistentFieldChanges();
        Assert.Null(first.Text);
        Assert.True(store.TryRetrieve("Other", "_text", out _));
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void A_body_calls_the_members_that_the_interfaces_have_gained(LegacyOptions options)
    {
        var subject = Under.Subject(options, Logging, old =>
        {
            var resources = old.ResourcesFieldName;
            var listener = old.AddInjectedField(
                typeof(IPageLifecycleListener),
                "listener",
                new Mock<IPageLifecycleListener>(MockBehavior.Strict).Object
            );
            old.ExtendMethod(
                TransformConstants.DispatchComponentEvent,
                $$"""
                {{resources}}.addPageLifecycleListener({{listener}}); {{resources}}.removePageLifecycleListener({{listener}});
                {{resources}}.persistFieldChange("x", "y"); {{resources}}.discardPersistentFieldChanges();
                Log.Add({{resources}}.hasFieldChange("x") + " " + {{resources}}.getComponentModel().isRootClass());
                Log.Add($1.getEventContext().getCount() + " " + ((Integer) $1.getEventContext().get(Integer.class, 0) + 1));
                Log.Add(((String[]) $1.coerceContext(1, "java.lang.String[]"))[0]);
                """
            );
        });

        ((IComponentInstance)subject).DispatchComponentEvent(new ComponentEvent("go", "", "41", new[] { "a" }));
        ((IComponentInstance)subject).ContainingPageDidAttach();

        Assert.Equal(["False False", "2 42", "a"], (List<string>)subject.Log);
    }

    [Fact]
    public void An_events_context_converts_its_values()
    {
        var context = new ComponentEvent("go", "", "Friday", null, "x").GetEventContext();

        Assert.Equal(DayOfWeek.Friday, context.Get(typeof(DayOfWeek?), 0));
        Assert.Null(context.Get(typeof(int?), 1));
        Assert.Contains("it is null", Assert.Throws<ArgumentException>(() => context.Get(typeof(int), 1)).Message);
        Assert.Throws<ArgumentException>(() => context.Get(typeof(int), 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => context.Get(typeof(int), 3));
    }

    [Fact]
    public void A_parameter_says_whether_it_is_cached()
    {
        var root = new MutableComponentModel("Base");
        root.AddParameter("usual", false, true, null);
        root.AddParameter("fresh", false, true, null, cached: false);
        var child = new MutableComponentModel("Page", null, root);

        Assert.Equal(
            (true, false),
            (child.GetParameterModel("usual").IsCached, child.GetParameterModel("fresh").IsCached)
        );
        Assert.Equal((true, false), (root.IsRootClass(), child.IsRootClass()));
    }

    [Fact]
    public void What_cannot_forget_says_what_to_implement()
    {
        var services = Mock.Of<IServiceProvider>(mock =>
            mock.GetService(typeof(IPersistentFieldStore)) == Mock.Of<IPersistentFieldStore>()
        );
        var resources = new ComponentResources(
            Mock.Of<IComponentInstance>(),
            new MutableComponentModel("Page"),
            services
        );

        Assert.Contains(
            "IDiscardingFieldStore",
            Assert.Throws<NotSupportedException>(resources.DiscardPersistentFieldChanges).Message
        );
        Assert.Contains(
            "ComponentResources",
            Assert.Throws<NotSupportedException>(Mock.Of<IComponentResources>().DiscardPersistentFieldChanges).Message
        );
    }

    private static void PersistEachWrite(IClassTransformation old, IMutableComponentModel model)
    {
        var resources = old.ResourcesFieldName;
        foreach (var name in old.FindFieldsWithAnnotation<MarkAttribute>())
        {
            old.AddMethod(
                Woven.Signature($"private void write{name}(string)"),
                $"{resources}.persistFieldChange(\"{name}\", $1);"
            );
            old.AddMethod(
                Woven.Signature($"private string read{name}()"),
                $"return ($r) {resources}.getFieldChange(\"{name}\");"
            );
            old.ReplaceWriteAccess(name, "write" + name);
            old.ReplaceReadAccess(name, "read" + name);
        }
    }

    private sealed class Handler(Action handle) : IComponentEventHandler
    {
        public void HandleEvent(IComponentInstance instance, IComponentEvent componentEvent) => handle();
    }
}
