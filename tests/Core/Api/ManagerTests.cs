using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Moq;

namespace Plastic.Tests.Api;

public class ManagerTests
{
    private const string Source = """
        namespace Shop
        {
            public class Cart(string owner, int size = 3) : IComparable { public int CompareTo(object other) => size; public string Owner() => owner; public Cart Copy() => new("copy"); public class Line; }
            public class Box<T> { public string Kind() => typeof(T).Name; }
            public class Broken { public Broken() => throw new FormatException("ctor"); }
            public abstract class Abstract { protected int _open; }
            public static class Static; public struct Struct; public interface IFace; public delegate void Callback(); public class TagAttribute : Attribute;
            public class Advice : Plastic.IMethodAdvice { public void Advise(Plastic.IMethodInvocation invocation) { Action a = () => invocation.Proceed(); } }
            [NotTransformed] public class Left;
        }
        namespace Shop.Admin { public class Page; }
        namespace Shopping { public class Other; }
        """;

    [Fact]
    public void A_namespace_selects_its_classes_and_those_below_it()
    {
        List<string> transformed = [],
            worked = [];

        Woven
            .From(Source)
            .AddNamespace("Shop")
            .AddTransformer(subject => transformed.Add(subject.ClassName))
            .AddWorker("w", (subject, _, _) => worked.Add(subject.ClassName))
            .Verified();

        Assert.Equal(
            [
                "Shop.Abstract",
                "Shop.Admin.Page",
                "Shop.Box<T>",
                "Shop.Broken",
                "Shop.Cart",
                "Shop.Cart.Line",
                "Shop.Static",
            ],
            transformed
        );
        Assert.Equal(transformed[..^1], worked);
        Assert.Contains(
            "PLA005: The namespace 'shop' selects no class",
            Assert.Throws<TransformationException>(Woven.From(Source).AddNamespace("shop").Create).Message
        );
    }

    [Theory]
    [InlineData("A|B|C", "ABC")]
    [InlineData("A|B|C before:A", "CAB")]
    [InlineData("A after:C|B|C", "BCA")]
    [InlineData("A after:*|B|C before:*", "CBA")]
    [InlineData("A|B before:*|C before:B", "CBA")]
    [InlineData("A after:*|B after:*|C", "CAB")]
    [InlineData("A after:B|B after:A", "cycle: 'A' after 'B' after 'A'")]
    [InlineData("A|A", "The id 'A' is used twice")]
    [InlineData("A after:Z", "names 'Z', which is no worker's id")]
    [InlineData("A near:B|B", "'near:B' is not understood")]
    public void Workers_run_in_the_order_added_moved_by_constraints(string workers, string expected)
    {
        var order = "";
        var builder = Woven.From(Source).AddNamespace("Shopping");
        Array.ForEach(workers.Split('|'), worker =>
            builder.AddWorker(worker[..1], (_, _, _) => order += worker[0], worker.Split(' ')[1..])
        );

        var error = Record.Exception(builder.Create);

        Assert.True(
            error is null
                ? order == expected
                : error is TransformationException && error.Message.Contains(expected, StringComparison.Ordinal),
            error?.Message ?? order
        );
    }

    [Fact]
    public void A_context_has_its_values_then_the_services_and_plain_new_has_the_default()
    {
        var services = new ServiceCollection().AddSingleton("service").BuildServiceProvider();
        var instantiator = Woven
            .From(Source)
            .UseServices(services)
            .ConfigureInstantiators((type, plain) => plain.With(type.Name.Length * 1L))
            .For("Shop.Cart", subject =>
                subject
                    .Method("Owner")
                    .AddAdvice(call =>
                        call.ReturnValue =
                            $"{call.Proceed().ReturnValue} {call.InstanceContext.Get<string>()} {call.InstanceContext.Get<long>()}"
                    )
            )
            .Verified()
            .GetClassInstantiator<IComparable>("Shop.Cart");
        dynamic given = instantiator.With("given").With(9).NewInstance(),
            plain = instantiator.NewInstance();

        Assert.Equal<object>(
            ["given given 4", 9, "service service 4", 3, "copy service 4"],
            [given.Owner(), given.CompareTo(null), plain.Owner(), plain.CompareTo(null), given.Copy().Owner()]
        );
        Assert.Contains(
            "has a string already",
            Assert.Throws<InvalidOperationException>(() => instantiator.With("a").With("b")).Message
        );
    }

    [Fact]
    public void What_cannot_be_instantiated_says_why()
    {
        var manager = Woven.From(Source).AddNamespace("Shop").Verified();

        Assert.Equal("Int32", manager.New("Shop.Box<int>").Kind());
        Assert.Equal("ctor", Assert.Throws<FormatException>(() => manager.New("Shop.Broken")).Message);
        Assert.Contains(
            "Shop.Abstract is abstract",
            Assert.Throws<InvalidOperationException>(() => manager.New("Shop.Abstract")).Message
        );
        Assert.Contains(
            "Shop.Cart needs a string for its constructor's parameter 'owner'",
            Assert.Throws<InvalidOperationException>(() => manager.New("Shop.Cart")).Message
        );
        Assert.Contains(
            "Shopping.Other: No such class was transformed",
            Assert.Throws<ArgumentException>(() => manager.New("Shopping.Other")).Message
        );
        Assert.Contains(
            "is not a System.IDisposable",
            Assert.Throws<ArgumentException>(() => manager.GetClassInstantiator<IDisposable>("Shop.Cart")).Message
        );
    }

    [Fact]
    public void Mixing_the_hosts_type_with_the_transformed_one_is_explained()
    {
        var builder = PlasticManager
            .CreateBuilder()
            .AddAssembly(typeof(Markdig.Markdown).Assembly.Location)
            .AddNamespace("Markdig.Renderers.Normalize");
        var manager = builder
            .For("Markdig.Renderers.Normalize.NormalizeRenderer", subject =>
                Assert.Contains(
                    "declared in the transformed assembly Markdig",
                    Assert
                        .Throws<ArgumentException>(() =>
                            subject.Field("Options").Inject(new Markdig.Renderers.Normalize.NormalizeOptions())
                        )
                        .Message
                )
            )
            .Create();

        var error = Assert.Throws<ArgumentException>(() =>
            manager.GetClassInstantiator<Markdig.Renderers.IMarkdownRenderer>(
                "Markdig.Renderers.Normalize.NormalizeRenderer"
            )
        );

        Assert.Contains(
            "The host's Markdig.Renderers.IMarkdownRenderer is not the type of that name in the transformed assembly",
            error.Message
        );
    }

    [Fact]
    public void Listeners_and_the_logger_are_told()
    {
        var loading = new List<ClassLoading>();
        var logger = new Mock<ILogger>();
        logger.Setup(mock => mock.IsEnabled(LogLevel.Warning)).Returns(true);
        var manager = Woven
            .From(Source)
            .AddListener(loading.Add)
            .UseLoggerFactory(Mock.Of<ILoggerFactory>(factory => factory.CreateLogger("Plastic") == logger.Object))
            .For("Shop.Cart", subject => subject.Method("Owner").AddAdvice(_ => { }))
            .For("Shop.Abstract", subject => subject.Field("_open").Inject(1))
            .Verified();

        manager.CreateProxy<IDisposable>(_ => { });

        Assert.Contains(
            "::Enter(Plastic.IMethodAdvice",
            loading.Single(found => found is { ClassName: "Shop.Cart", Kind: ClassKind.Transformed }).Disassembly
        );
        Assert.Equal(
            [ClassKind.Support, ClassKind.Created],
            loading.Select(found => found.Kind).Where(kind => kind != ClassKind.Transformed)
        );
        Assert.Contains(
            "PLA101: Shop.Abstract._open",
            Assert.Single(logger.Invocations, call => call.Method.Name == "Log").Arguments[2].ToString()
        );
        Assert.Equal(
            ["Transformer2 (new): Inject _open", "Transformer1 (new): AddAdvice Owner()"],
            manager.Plan.Select(entry => entry.ToString())
        );
    }

    [Fact]
    public void After_Create_everything_refuses_changes_and_still_answers_questions()
    {
        IPlasticClass cart = null;
        var builder = Woven.From(Source).For("Shop.Cart", subject => cart = subject);
        var manager = builder.Verified();

        Assert.All<Action>(
            [
                () => cart.IntroduceField("int", "a"),
                () => cart.Field("owner").Claim("a"),
                () => cart.Method("Owner").AddAdvice(_ => { }),
                () => builder.AddNamespace("a"),
                () => builder.Create(),
            ],
            change => Assert.Contains("locked", Assert.Throws<InvalidOperationException>(change).Message)
        );
        Assert.False(cart.Method("Owner").HasAttribute<MarkAttribute>());
        Assert.Equal("System.Uri", cart.ResolveTypeName("Uri"));
        manager.Dispose();
        Assert.Throws<ObjectDisposedException>(() => manager.Assemblies);
    }

    [Fact]
    public void Many_threads_share_a_manager_and_an_instantiator()
    {
        IFieldHandle handle = null;
        var manager = Woven
            .From(Source)
            .For("Shop.Cart", subject =>
            {
                handle = subject.Field("size").SetComputedConduit(_ => new OutsideConduit()).GetHandle();
                subject
                    .Method("CompareTo")
                    .AddAdvice(call =>
                        call.SetReturnValue(call.Proceed().GetReturnValue<int>() + call.InstanceContext.Get<int>())
                    );
            })
            .Verified();
        var shared = manager.GetClassInstantiator<IComparable>("Shop.Cart").With("owner");

        Parallel.For(0, 4000, new ParallelOptions { MaxDegreeOfParallelism = 16 }, i =>
        {
            var cart = (i % 2 == 0 ? shared : manager.GetClassInstantiator<IComparable>("Shop.Cart").With("other"))
                .With(i)
                .NewInstance();
            Assert.Equal((2 * i, i), (cart.CompareTo(null), (int)handle.Get(cart)));
            Assert.True(i % 500 != 0 || manager.CreateProxy<IComparable>(_ => { }).NewInstance().CompareTo(i) == 0);
        });
    }

    [Theory]
    [InlineData(TransformationOptions.Unloadable, false)]
    [InlineData(TransformationOptions.None, true)]
    public void An_unloadable_manager_is_collected_after_Dispose(TransformationOptions options, bool staysLoaded)
    {
        var assembly = UseAndDispose(options, out var manager);

        for (var i = 0; i < 20 && assembly.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.Equal(staysLoaded, assembly.IsAlive);
        GC.KeepAlive(manager);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseAndDispose(TransformationOptions options, out PlasticManager manager)
    {
        manager = Woven
            .From(Source)
            .Enable(options)
            .Old("Old", "Shop.Cart", old => old.ExtendMethod(Woven.Signature("public int CompareTo(object)"), "$_++;"))
            .For("Shop.Cart", subject =>
            {
                var handle = subject.Field("size").SetConduit(new OutsideConduit()).GetHandle();
                subject
                    .Method("CompareTo")
                    .AddAdvice(call =>
                        call.ReturnValue =
                            (int)call.Proceed().ReturnValue + (int)handle.Get(call.Instance) + call.Method.Name.Length
                    );
            })
            .Verified();
        Assert.Equal(
            16,
            manager.GetClassInstantiator<IComparable>("Shop.Cart").With("a").NewInstance().CompareTo(null)
        );
        manager.GetClassInstantiator<object>("Shop.Admin.Page").NewInstance();
        var assembly = new WeakReference(manager.Assemblies[0], trackResurrection: true);
        manager.Dispose();
        return assembly;
    }
}
