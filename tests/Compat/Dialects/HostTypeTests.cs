using Plastic.Abstractions;
using Plastic.Bridge;
using static Plastic.Bridge.LegacyOptions;

namespace Plastic.Compat.Dialects;

/// <summary>A host's own resources, model and component interface.</summary>
public class HostTypeTests
{
    private const string Source = """
        public class Base { public List<string> Log = []; }
        public class Subject : Base { public void Draw(List<string> page) => page.Add("own"); }
        public class HomeController { }
        """;

    public interface IHostResources : IComponentResources
    {
        new INotedModel ComponentModel { get; }

        bool IsBound(string name);
    }

    public interface INotedModel : IComponentModel
    {
        List<string> Notes { get; }
    }

    public interface ILoading : IComponentInstance
    {
        Task LoadAsync();

        Task<int> CountAsync();

        Task<T> FindAsync<T>();
    }

    public interface IDrawn : IComponentInstance
    {
        new IHostResources ComponentResources { get; }

        void Draw(List<string> page);

        string Title() => "default";
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Bodies_and_workers_reach_the_hosts_resources(LegacyOptions options)
    {
        List<bool> bound = [];
        var subject = Hosted(Source)
            .Worker(options, old =>
            {
                var test = Woven.Signature("public boolean Test()");
                old.AddMethod(
                    test,
                    $"return {old.ResourcesFieldName}.isBound(\"value\") && !getComponentResources().isBound(\"x\");"
                );
                old.Advise(
                    test,
                    new OldAdvice(call =>
                    {
                        bound.Add(((IHostResources)call.ComponentResources).IsBound("value"));
                        call.Proceed();
                    })
                );
            })
            .For("Subject", plasticClass =>
                plasticClass.OnConstruct((_, context) => bound.Add(context.Get<IHostResources>().IsBound("value")))
            )
            .Verified()
            .New("Subject");

        Assert.True(subject.Test());
        Assert.Equal([true, true], bound);
        Assert.Same(((IComponentInstance)subject).ComponentResources, ((IDrawn)subject).ComponentResources);
    }

    [Fact]
    public void Every_component_has_the_hosts_methods_and_workers_extend_them()
    {
        var draw = Woven.Signature("public void draw(System.Collections.Generic.List<string>)");
        var worker = new OldWorker(
            (old, _) =>
            {
                old.ExtendMethod(draw, $"$1.add(\"{old.ClassName}\");");
                old.ExtendMethod(Woven.Signature("public string title()"), "$_ += \"!\";");
            }
        );
        var manager = Hosted(Source).AddWorker("Old", worker, Tapestry51).Verified();
        List<string> page = [];

        ((IDrawn)manager.New("Base")).Draw(page);
        ((IDrawn)manager.New("Subject")).Draw(page);

        Assert.Equal(["Base", "own", "Subject"], page);
        Assert.Equal("default!!", ((IDrawn)manager.New("Subject")).Title());
        Assert.True(((object)manager.New("HomeController")).GetType().GetMethod("Draw").IsSpecialName);
    }

    [Fact]
    public void The_hosts_model_inherits_and_ends_read_only()
    {
        var manager = Hosted(Source)
            .AddWorker("Old", new OldWorker((old, model) => ((HostModel)model).Add("old " + old.ClassName)))
            .AddWorker("New", (_, _, model) => ((HostModel)model).Add("new"))
            .Verified();

        var model = (HostModel)((IComponentInstance)manager.New("Subject")).ComponentResources.ComponentModel;

        Assert.Equal(["old Base", "new", "old Subject", "new"], model.Notes);
        Assert.Throws<InvalidOperationException>(() => model.Add("late"));
    }

    [Fact]
    public void A_body_reaches_the_hosts_model_through_its_resources()
    {
        var builder = Hosted(Source)
            .Worker(Tapestry51, old =>
                old.AddMethod(
                    Woven.Signature("public int Notes()"),
                    $"return {old.ResourcesFieldName}.getComponentModel().getNotes().size();"
                )
            );
        builder.AddWorker("New", (_, _, model) => ((HostModel)model).Add("new"));

        Assert.Equal(2, (int)builder.Verified().New("Subject").Notes());
    }

    [Fact]
    public async Task A_hosts_method_that_does_nothing_returns_a_completed_task()
    {
        var manager = Woven.From(Source).UseComponentInterface<ILoading>().Worker(None, _ => { }).Verified();
        var subject = (ILoading)manager.New("Subject");

        Assert.True(subject.LoadAsync().IsCompletedSuccessfully);
        Assert.Equal(0, await subject.CountAsync());
        Assert.Null(await subject.FindAsync<string>());
    }

    [Fact]
    public void A_method_that_clashes_with_the_hosts_is_refused()
    {
        var builder = Hosted("public class Subject { public int Title() => 1; }").Worker(None, _ => { });

        var problem = Assert.Single(Assert.Throws<TransformationException>(builder.Create).Problems);

        Assert.Equal(("PLA016", "Subject", "Title()"), (problem.Code, problem.ClassName, problem.Member));
    }

    [Fact]
    public void Wrong_host_types_are_refused()
    {
        Assert.Contains(
            "no public interface",
            Assert.Throws<ArgumentException>(() => Woven.From(Source).UseComponentInterface<string>()).Message
        );
        Assert.Contains(
            "called twice",
            Assert
                .Throws<InvalidOperationException>(() => Hosted(Source).UseComponentModel<HostModel>((_, _, _) => null))
                .Message
        );
        var noModel = Woven.From(Source).UseComponentModel<HostModel>((_, _, _) => null).Worker(None, _ => { });
        Assert.Equal("PLA022", Assert.Throws<TransformationException>(noModel.Create).Problems[0].Code);
    }

    private static PlasticManagerBuilder Hosted(string source) =>
        Woven
            .From(source)
            .UseComponentResources<IHostResources>(
                (component, model, services) => new HostResources(component, model, services)
            )
            .UseComponentModel<HostModel>((name, _, parent) => new HostModel(name, parent))
            .UseComponentInterface<IDrawn>();

    private sealed class HostResources(IComponentInstance component, IComponentModel model, IServiceProvider services)
        : ComponentResources(component, model, services),
            IHostResources
    {
        INotedModel IHostResources.ComponentModel => (INotedModel)ComponentModel;

        public bool IsBound(string name) => name == "value";
    }

    private sealed class HostModel(string name, HostModel parent)
        : MutableComponentModel(name, null, parent),
            INotedModel
    {
        public List<string> Notes { get; } = [.. parent?.Notes ?? []];

        public void Add(string note)
        {
            RequireWritable();
            Notes.Add(note);
        }
    }
}
