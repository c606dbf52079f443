using System.Runtime.Loader;
using Moq;
using Plastic.Abstractions;
using Plastic.Extensibility;

namespace Plastic.Tests.Api;

/// <summary>The text of the errors that no test of a feature shows.</summary>
public class ErrorTests
{
    private const string Source = """
        public class Subject { int _unused; string _text = ""; public static int Count() => 0; public string Take(int n) => ""; public string Own() => ""; public T Echo<T>(T value) => value; }
        public class Box<T> { public static int Count() => 0; }
        public static class Tools { }
        public abstract class Shape { }
        """;

    [Fact]
    public void A_member_that_cannot_be_made_or_delegated_is_refused_at_the_call() => Woven.Subject(Source, subject =>
        {
            var (take, own) = (subject.Method("Take"), subject.Method("Own"));

            Refused<ArgumentException>(
                "Subject.Take(int): A method that provides a delegate must return it and take no parameters",
                () => own.DelegateTo(take)
            );
            Refused<ArgumentException>("Subject.Own(): A method cannot provide its own delegate", () =>
                own.DelegateTo(own)
            );
            Refused<ArgumentException>("Subject.Count(): A static method cannot reach _text", () =>
                subject.Method("Count").DelegateTo(subject.Field("_text"))
            );
            Refused<ArgumentException>("is not a member that this class can use", () =>
                own.DelegateTo(Mock.Of<IPlasticField>())
            );
            Refused<ArgumentException>("An introduced method cannot be abstract", () =>
                subject.IntroduceMethod(
                    new MethodDescription("int", "New") { Modifiers = Modifiers.Public | Modifiers.Abstract }
                )
            );
            Refused<ArgumentException>("A parameter cannot be void", () =>
                subject.IntroduceMethod(new MethodDescription("int", "New", "void"))
            );
            Refused<ArgumentException>("contradict each other in Subject", () =>
                subject.IntroduceField("int", "n", Modifiers.Public | Modifiers.Private)
            );
            Refused<ArgumentException>("is an open generic type", () => subject.IntroduceField(typeof(List<>), "list"));
            Refused<ArgumentException>("'Nowhere' names no type", () => subject.IntroduceField("Nowhere", "n"));
            Refused<ArgumentException>("This class takes no Before code", () =>
                subject.AddSource(new SourceBody(Mock.Of<ISourceCompiler>(), SourceRole.Before, ""))
            );
            Refused<ArgumentException>("A method takes no Construction code", () =>
                own.AddSource(new SourceBody(Mock.Of<ISourceCompiler>(), SourceRole.Construction, ""))
            );
        });

    [Fact]
    public void A_static_class_takes_no_instance_state() =>
        Refused<TransformationException>("The class is static, so it has no instances", () =>
            Woven.From(Source).For("Tools", tools => tools.OnConstruct((_, _) => { })).Create()
        );

    [Fact]
    public void A_handle_says_what_it_cannot_reach()
    {
        (IFieldHandle Removed, IMethodHandle Generic, IMethodHandle Shared) handles = default;
        object subject = Woven
            .From(Source)
            .For("Subject", subject =>
                (handles.Removed, handles.Generic) = (
                    subject.Field("_unused").Remove().GetRawHandle(),
                    subject.Method("Echo").GetHandle()
                )
            )
            .For("Box<T>", box => handles.Shared = box.Method("Count").GetHandle())
            .Verified()
            .New("Subject");

        Refused<InvalidOperationException>("Subject._unused was removed by worker", () => handles.Removed.Get(subject));
        Refused<InvalidOperationException>("is generic or passes a ref struct, so a handle cannot call it", () =>
            handles.Generic.Invoke(subject, 1)
        );
        Refused<InvalidOperationException>("Box<T>.Count() is static in a generic class", () =>
            handles.Shared.Invoke(null)
        );
    }

    [Fact]
    public void An_instance_that_cannot_be_set_up_says_why()
    {
        Refused<InvalidOperationException>("Shape is abstract or static, so it cannot be instantiated", () =>
            Woven.From(Source).Verified().New("Shape")
        );
        Refused<InvalidOperationException>(
            "An instantiator hook for Subject must return the instantiator that it was given",
            () =>
                Woven
                    .From(Source)
                    .ConfigureInstantiators((_, _) => Mock.Of<IClassInstantiator<object>>())
                    .Verified()
                    .New("Subject")
        );
        Refused<InvalidOperationException>("The conduit computed for Subject._text is null", () =>
            Woven.Subject(Source, subject => subject.Field("_text").SetComputedConduit<string>(_ => null))
        );
    }

    [Fact]
    public void A_method_that_clashes_with_a_components_is_named() =>
        Refused<TransformationException>("Subject.PostRenderCleanup(), worker 'Plastic': The method clashes with", () =>
            Woven.Legacy("public class Subject { public int PostRenderCleanup() => 0; }", _ => { })
        );

    [Fact]
    public void A_dependency_of_another_version_is_named()
    {
        var path = BesideLibrary(
            "public class Subject : Parent { }",
            builtWith: "public class Parent { }",
            deployed: "public class Other { }"
        );

        Refused<TransformationException>("The type Parent is not in its assembly, Library", () =>
            PlasticManager.CreateBuilder().AddAssembly(path).Create()
        );
    }

    [Fact]
    public void An_attribute_of_another_version_is_named() =>
        Refused<TransformationException>("The worker's [MarkAttribute] does not fit", () =>
            Woven.Subject(
                "namespace Plastic.Testing { public class MarkAttribute(int n) : Attribute; } [Mark(1)] public class Subject;",
                subject => subject.GetAttribute<MarkAttribute>()
            )
        );

    [Fact]
    public void An_attribute_whose_arguments_cannot_be_read_is_named()
    {
        var path = BesideLibrary(
            "[Mark(Any = Level.High)] public class Subject;",
            builtWith: "public enum Level { High }",
            deployed: "public class Other { }"
        );

        Refused<TransformationException>("The arguments of [Plastic.Testing.MarkAttribute] cannot be read", () =>
            PlasticManager
                .CreateBuilder()
                .AddAssembly(path)
                .For("Subject", subject => subject.GetAttribute<MarkAttribute>())
                .Create()
        );
    }

    [Fact]
    public void A_type_parameter_has_no_loaded_type() =>
        Refused<TransformationException>("T has no Type of its own", () =>
            Woven.From(Source).Old("Old", "Box<T>", old => old.ToClass("T")).Create()
        );

    [Fact]
    public void A_method_that_the_targets_references_lack_is_named()
    {
        var path = BesideLibrary(
            "public class Subject : Parent { }",
            builtWith: "public class Parent { }",
            deployed: "public class Parent { }"
        );
        var newer = new AssemblyLoadContext("newer").LoadFromStream(
            new MemoryStream(
                File.ReadAllBytes(Fixture.Compile("public class Parent { public virtual void Added() { } }", "Library"))
            )
        );

        Refused<TransformationException>("Parent.Added is not in the assemblies that the target is built against", () =>
            PlasticManager
                .CreateBuilder()
                .AddAssembly(path)
                .For("Subject", subject => subject.IntroduceMethod(newer.GetType("Parent").GetMethod("Added")))
                .Create()
        );
    }

    [Fact]
    public void A_module_that_cannot_be_made_is_named() =>
        Refused<TransformationException>("It cannot serve as a module", () =>
            AssemblyWeaver.Weave(
                new WeaveRequest(Fixture.Of("[assembly: Plastic.PlasticModule(typeof(Subject))] public class Subject;"))
            )
        );

    /// <summary>An assembly that was compiled against one library, and has another of that name beside it.</summary>
    private static string BesideLibrary(string source, string builtWith, string deployed)
    {
        var folder = Fixture.NewFolder();
        Fixture.Compile(deployed, "Library", folder: folder);
        return Fixture.Compile(source, folder: folder, references: Fixture.Compile(builtWith, "Library"));
    }

    private static void Refused<T>(string text, Action call)
        where T : Exception
    {
        var message = Assert.Throws<T>(call).Message;
        Assert.True(message.Contains(text, StringComparison.Ordinal), message);
    }
}
