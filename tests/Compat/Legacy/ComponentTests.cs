using Moq;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Plastic.Compat.Legacy;

public class ComponentTests
{
    private const string Source = """
        public class Base { public List<string> Log = []; public void ContainingPageDidAttach() => Log.Add("own attach"); }
        public class Subject : Base { public void PostRenderCleanup() => Log.Add("own cleanup"); }
        """;

    [Fact]
    public void A_host_runs_the_lifecycle_through_workers_code_the_users_own_and_listeners()
    {
        IComponentInstance component = Woven
            .From(Source)
            .Old("Old", null, old =>
            {
                old.ExtendMethod(
                    TransformConstants.ContainingPageDidLoadSignature,
                    $"Log.Add(\"load {old.ClassName} \" + getComponentResources().isLoaded());"
                );
                old.ExtendMethod(
                    TransformConstants.ContainingPageDidAttachSignature,
                    $"Log.Add(\"attach {old.ClassName}\");"
                );
            })
            .Verified()
            .New("Subject");
        List<string> log = ((dynamic)component).Log;
        var listener = new Mock<IPageLifecycleListener>();
        listener.Setup(mock => mock.ContainingPageDidDetach()).Callback(() => log.Add("listener"));
        component.ComponentResources.AddPageLifecycleListener(listener.Object);

        component.ContainingPageDidLoad();
        component.RestoreStateBeforePageAttach();
        component.ContainingPageDidAttach();
        component.PostRenderCleanup();
        component.ContainingPageDidDetach();

        Assert.Equal(
            [
                "load Base False",
                "load Subject False",
                "own attach",
                "attach Base",
                "attach Subject",
                "own cleanup",
                "listener",
            ],
            log
        );
        Assert.True(component.ComponentResources.IsLoaded);
        Assert.Same(component, component.ComponentResources.Component);
    }

    [Theory]
    [InlineData("HomeController", true)]
    [InlineData("Marked", true)]
    [InlineData("Chat", true)]
    [InlineData("Page", false)]
    public void A_web_client_is_not_offered_a_components_methods(string className, bool hidden)
    {
        const string Web = """
            namespace Microsoft.AspNetCore.SignalR { public class Hub; }
            public class ControllerAttribute : Attribute;
            public class Plain { public void Index() { } }
            public class HomeController : Plain;
            [Controller] public class Marked { public void Index() { } }
            public class Chat : Microsoft.AspNetCore.SignalR.Hub { public void Index() { } }
            public class Page { public void Index() { } }
            """;

        object component = Woven
            .From(Web)
            .Old("Old", null, old =>
                old.ExtendMethod(TransformConstants.ContainingPageDidLoadSignature, "PostRenderCleanup();")
            )
            .Verified()
            .New(className);

        var offered = component
            .GetType()
            .GetMethods()
            .Where(method => !method.IsSpecialName && method.DeclaringType != typeof(object));
        Assert.Equal(hidden, offered.Select(method => method.Name).SequenceEqual(["Index"]));
    }

    [Fact]
    public void Handlers_run_base_first_in_the_order_added_until_one_aborts()
    {
        var log = new List<string>();
        IComponentInstance component = Woven
            .From(Source)
            .AddWorker("New", (plasticClass, support, _) =>
                Array.ForEach(["1", "2"], n =>
                    support.AddEventHandler("Action", 1, plasticClass.ClassName + n, (_, componentEvent) =>
                    {
                        log.Add(plasticClass.ClassName + n);
                        componentEvent.StoreResult(
                            componentEvent.CoerceContext(0, "int") is 3 && log.Count == 3 ? "done" : null
                        );
                    })
                )
            )
            .Verified()
            .New("Subject");
        var aborted = new ComponentEvent("ACTION", "button", "3");

        Assert.Equal(
            [false, false, true],
            Array.ConvertAll(
                [new ComponentEvent("other", "", 1), new ComponentEvent("action"), aborted],
                component.DispatchComponentEvent
            )
        );
        Assert.Equal(["Base1", "Base2", "Subject1"], log);
        Assert.Equal(
            ("done", "Subject1", true),
            (
                aborted.Result,
                aborted.MethodDescription,
                component.ComponentResources.ComponentModel.HandlesEvent("action")
            )
        );
        Assert.Contains(
            "cannot become int for Base1",
            Assert
                .Throws<ArgumentException>(() =>
                    component.DispatchComponentEvent(new ComponentEvent("action", "", "x"))
                )
                .Message
        );
    }

    [Fact]
    public void A_model_falls_back_to_its_base_and_is_read_only_afterwards()
    {
        var names = new List<string>();
        IComponentInstance component = Woven
            .From(Source)
            .AddWorker(
                "Old",
                new OldWorker(
                    (old, model) =>
                    {
                        model.SetMeta(old.ClassName, "set");
                        model.AddParameter(old.ClassName, true, false, "prop");
                        names.Add(model.SetFieldPersistenceStrategy("value", old.ClassName));
                    }
                )
            )
            .Verified()
            .New("Subject");
        var model = (IMutableComponentModel)component.ComponentResources.ComponentModel;

        Assert.Equal(
            ("Subject", "set", "Base", true),
            (
                model.ComponentClassName,
                model.GetMeta("BASE"),
                model.GetFieldPersistenceStrategy("value"),
                model.GetParameterModel("base").IsRequired
            )
        );
        Assert.Equal(["value", "value_0"], names);
        Assert.Equal(names, model.PersistentFieldNames);
        Assert.Contains("read-only", Assert.Throws<InvalidOperationException>(() => model.SetMeta("a", "b")).Message);
    }

    [Fact]
    public void A_host_may_supply_the_store_the_id_or_the_resources_themselves()
    {
        var instantiator = Woven
            .From(Source)
            .Old("Old", null, _ => { })
            .Verified()
            .GetClassInstantiator<IComponentInstance>("Subject");
        var shared = instantiator.With<IPersistentFieldStore>(new MemoryFieldStore());
        var own = Mock.Of<IComponentResources>();

        shared.NewInstance().ComponentResources.PersistFieldChange("value", 3);

        Assert.Equal(3, shared.NewInstance().ComponentResources.GetFieldChange("value"));
        Assert.False(shared.With(new ComponentId("other")).NewInstance().ComponentResources.HasFieldChange("value"));
        Assert.Same(own, instantiator.With(own).NewInstance().ComponentResources);
    }

    [Theory]
    [InlineData("1.5", "double", 1.5)]
    [InlineData(2, "java.lang.String", "2")]
    [InlineData("true", "boolean", true)]
    [InlineData("Monday", "System.DayOfWeek", DayOfWeek.Monday)]
    [InlineData("Desktop", "System.Environment.SpecialFolder", Environment.SpecialFolder.Desktop)]
    [InlineData(null, "int?", null)]
    [InlineData(3, "long?", 3L)]
    public void A_context_value_is_coerced(object? value, string type, object? expected) =>
        Assert.Equal(expected, new ComponentEvent("e", "", [value]).CoerceContext(0, type));
}
