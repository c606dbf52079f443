using System.Collections;

namespace Plastic.Tests.Api;

public class ClassTests
{
    public interface INamed
    {
        event EventHandler Changed;

        string Name { get; set; }

        int this[int index] { get; }

        string Greeting() => "default";
    }

    public interface IShape : INamed
    {
        int Area(in int scale);

        T Pick<T>(T one, out T other)
            where T : class;
    }

    public abstract class Animal(string name, int legs = 4)
    {
        public virtual string Speak() => $"{name} says {Sound()}{Legs() + legs}";

        protected abstract string Sound();

        protected abstract int Legs();
    }

    private interface IHidden
    {
        int Value();
    }

    [Fact]
    public void An_introduced_interface_keeps_what_exists_and_gets_stubs_for_the_rest()
    {
        IShape shape = Woven.Subject(
            "public class Base { public int Area(in int scale) => scale * 2; } public class Subject : Base { }",
            subject =>
            {
                Assert.False(subject.IsInterfaceImplemented(typeof(INamed)));
                var stubs = subject.IntroduceInterface(typeof(IShape));

                Assert.Equal(
                    "Pick add_Changed get_Item get_Name remove_Changed set_Name",
                    string.Join(' ', stubs.Select(stub => stub.Description.MethodName).Order(StringComparer.Ordinal))
                );
                Assert.True(subject.IsInterfaceImplemented("Plastic.Tests.Api.ClassTests+INamed"));
                Assert.Equal(
                    [true, true, false],
                    Array.ConvertAll(
                        [new MethodDescription("int", "Area", "in int"), stubs[0].Description, new("void", "None")],
                        subject.IsMethodImplemented
                    )
                );
                Assert.Empty(subject.IntroduceInterface(typeof(INamed)));
                Assert.Contains(
                    "string is not an interface",
                    Assert.Throws<ArgumentException>(() => subject.IntroduceInterface("string")).Message
                );
            }
        );
        var other = "set";

        Assert.Equal<object>(
            [6, null, 0, "default", null, null],
            [shape.Area(3), shape.Name, shape[1], shape.Greeting(), shape.Pick("a", out other), other]
        );
        Assert.Equal(
            ["Changed", "Item", "Name"],
            shape
                .GetType()
                .GetProperties()
                .Select(property => property.Name)
                .Concat(shape.GetType().GetEvents().Select(found => found.Name))
                .Order()
        );
    }

    [Fact]
    public void A_proxied_interface_delegates_each_method_to_a_field_or_a_method()
    {
        const string Source = "public class Subject { List<int> _list = [3]; IComparable Target() => 5; }";
        object subject = Woven.Subject(Source, plasticClass =>
            plasticClass
                .ProxyInterface("IList<int>", plasticClass.Field("_list"))
                .ProxyInterface(typeof(IComparable), plasticClass.Method("Target"))
        );

        ((IList<int>)subject).Add(4);

        Assert.Equal([3, 4], (IEnumerable<int>)subject);
        Assert.True(((IEnumerable)subject).GetEnumerator().MoveNext());
        Assert.Equal(-1, ((IComparable)subject).CompareTo(6));
    }

    [Fact]
    public void ToString_is_added_only_where_there_is_none()
    {
        var manager = Woven
            .From("public class A { } public class B : A { } public class C : Exception { }")
            .AddTransformer(subject => subject.AddToString($"<\"{subject.ClassName}\">"))
            .Verified();

        Assert.Equal<string>(["<\"A\">", "<\"A\">"], [manager.New("A").ToString(), manager.New("B").ToString()]);
        Assert.StartsWith("C: ", (string)manager.New("C").ToString());
    }

    [Fact]
    public void Construction_sets_up_the_whole_chain_first_and_calls_back_once_for_each_class()
    {
        var folder = Fixture.NewFolder();
        var library = Fixture.Compile(
            "public abstract class Root<T> { protected int _a; protected Root(Action<string> log) => log(\"root \" + Describe()); protected abstract string Describe(); }",
            "Library",
            folder: folder
        );
        var app = Fixture.Compile(
            """
            public abstract class Middle(Action<string> log) : Root<int[]>(log);
            public class Leaf : Middle
            {
                string _b = "initial";
                public Leaf(Action<string> log) : this(log, 1) => log("outer");
                Leaf(Action<string> log, int n) : base(log) => log("inner");
                protected override string Describe() => $"{_a++} {_a} {_b}";
            }
            """,
            "App",
            folder: folder,
            references: library
        );
        var log = new List<string>();
        var manager = PlasticManager
            .CreateBuilder()
            .AddAssembly(app)
            .AddAssembly(library)
            .AddTransformer(subject =>
            {
                log.Add($"{subject.ClassName}:{subject.BaseClassName}:{subject.TransformedBase?.ClassName}");
                foreach (var field in subject.AllFields)
                {
                    field.SetComputedConduit(_ =>
                    {
                        log.Add("conduit " + field.Name);
                        return new OutsideConduit();
                    });
                    Array.ForEach([1, 2], n =>
                        subject.OnConstruct(
                            (instance, context) =>
                                log.Add($"{subject.ClassName} {n} {instance.GetType() == context.InstanceType}")
                        )
                    );
                }
            })
            .Verified();

        manager.GetClassInstantiator<object>("Leaf").With<Action<string>>(log.Add).NewInstance();

        Assert.Equal(["App", "Library"], manager.Assemblies.Select(assembly => assembly.GetName().Name));
        Assert.Equal(
            [
                "Root<T>:object:",
                "Middle:Root<int[]>:Root<T>",
                "Leaf:Middle:Middle",
                "conduit _a",
                "conduit _b",
                "root 0 1 initial",
                "Root<T> 1 True",
                "Root<T> 2 True",
                "inner",
                "outer",
                "Leaf 1 True",
                "Leaf 2 True",
            ],
            log
        );
    }

    [Fact]
    public void A_record_copy_keeps_its_context_and_injections()
    {
        var instantiator = Woven
            .From(
                "public record Subject(int N) { readonly string _tag; public string Tag() => _tag; public Subject Next() => this with { N = N + 1 }; }"
            )
            .For("Subject", subject =>
            {
                subject.Field("_tag").InjectFromInstanceContext();
                subject.IntroduceField("object", "state").InjectComputed(_ => new object());
            })
            .Verified()
            .GetClassInstantiator<object>("Subject")
            .With("tag");
        dynamic one = instantiator.With(1).NewInstance(),
            two = instantiator.With(2).NewInstance();

        Assert.Equal<object>(["tag", "Subject { N = 2 }", two], [one.Next().Tag(), one.Next().ToString(), one.Next()]);
    }

    [Fact]
    public void Class_attributes_are_inherited_and_a_subclass_of_the_attribute_matches()
    {
        const string Source = """
            public enum Level { Low, High }
            public class OwnAttribute(Level level, Type type) : MarkAttribute(level + " " + type.Name);
            [Own(Level.High, typeof(Base), Type = typeof(Subject[])), Serializable] public class Base;
            public class Subject : Base;
            """;
        Type standIn = null;

        object subject = Woven.Subject(Source, plasticClass =>
        {
            var mark = plasticClass.GetAttribute<MarkAttribute>();
            Assert.Equal(("High Base", "Subject[]"), (mark.Text, (standIn = mark.Type).FullName));
            Assert.Contains(
                "still being transformed",
                Assert.Throws<InvalidOperationException>(() => standIn.UnderlyingSystemType).Message
            );
        });

        Assert.Equal(subject.GetType().MakeArrayType(), standIn.UnderlyingSystemType);
    }

    [Fact]
    public void An_attribute_that_keeps_a_types_qualified_name_may_name_a_class_under_transformation()
    {
        string name = null;

        object subject = Woven.Subject(
            "[System.ComponentModel.TypeConverter(typeof(Own<int, Subject[]>))] public class Subject; public class Own<T, U>;",
            plasticClass =>
                name = plasticClass.GetAttribute<System.ComponentModel.TypeConverterAttribute>().ConverterTypeName
        );

        var assembly = subject.GetType().Assembly;
        using var scope = System.Runtime.Loader.AssemblyLoadContext.EnterContextualReflection(assembly);
        Assert.Equal(
            assembly.GetType("Own`2").MakeGenericType(typeof(int), subject.GetType().MakeArrayType()),
            Type.GetType(name, throwOnError: true)
        );
    }

    [Theory]
    [InlineData("System.Int32 [ ]", "int[]")]
    [InlineData("int[][,]", "int[][,]")]
    [InlineData("List<Nullable<int>>", "System.Collections.Generic.List<int?>")]
    [InlineData(
        "System.Collections.Generic.Dictionary`2+Enumerator[[System.String, mscorlib],System.Int64]",
        "System.Collections.Generic.Dictionary<string, long>.Enumerator"
    )]
    [InlineData("Shop.Outer+Inner", "Shop.Outer.Inner")]
    [InlineData("Inner", "Shop.Outer.Inner")]
    [InlineData("(int a, string? b)", "System.ValueTuple<int, string>")]
    [InlineData("global::System.Xml.Linq.XElement", "System.Xml.Linq.XElement")]
    public void A_type_is_named_in_any_spelling_and_comes_out_as_source(string given, string expected)
    {
        var manager = Woven
            .From("namespace Shop; public class Outer { public class Inner; }")
            .For("Shop.Outer", subject => Assert.Equal(expected, subject.IntroduceField(given, "added").TypeName))
            .Verified();

        Assert.NotNull(manager.Assemblies[0].GetType("Shop.Outer").GetField("added", Woven.Declared).FieldType);
        Assert.DoesNotContain(manager.Assemblies[0].GetReferencedAssemblies(), name =>
            name.Name.StartsWith("System.Private", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_name_that_is_no_type_or_too_deep_is_refused() => Woven.Subject("public class Subject;", subject =>
        {
            Assert.Contains(
                "there is no type Missing.Type",
                Assert.Throws<ArgumentException>(() => subject.IntroduceField("Missing.Type", "a")).Message
            );
            Assert.Contains(
                "nested more than 64 deep",
                Assert
                    .Throws<ArgumentException>(() =>
                        subject.IntroduceField(string.Concat(Enumerable.Repeat("List<", 100_000)), "a")
                    )
                    .Message
            );
            Assert.Contains(
                "cannot have a field of type System.Span<int>",
                Assert.Throws<ArgumentException>(() => subject.IntroduceField("Span<int>", "a")).Message
            );
        });

    [Fact]
    public void CreateClass_makes_a_subclass_with_the_base_constructors()
    {
        using var manager = PlasticManager.CreateBuilder().Create();

        var animal = manager
            .CreateClass<Animal>(subject =>
                subject
                    .IntroduceMethod(new MethodDescription("string", "Sound"))
                    .AddAdvice(call => call.ReturnValue = "woof")
            )
            .With("Rex")
            .NewInstance();

        Assert.Equal("Rex says woof4", animal.Speak());
        Assert.Contains(
            "cannot be subclassed",
            Assert.Throws<ArgumentException>(() => manager.CreateClass<string>(_ => { })).Message
        );
        Assert.Equal(
            "PLA007",
            Assert
                .Throws<TransformationException>(() => manager.CreateClass<Animal>(_ => throw new FormatException()))
                .Problems[0]
                .Code
        );
    }

    [Fact]
    public void CreateClass_leaves_out_the_constructors_that_the_framework_keeps_to_itself()
    {
        using var manager = PlasticManager.CreateBuilder().Create();

        var region = manager.CreateClass<System.Globalization.RegionInfo>(_ => { }).With("NZ").NewInstance();

        Assert.Equal(
            typeof(System.Globalization.RegionInfo).GetConstructors().Length,
            region.GetType().GetConstructors(Woven.Declared).Length
        );
        Assert.Contains(
            "no constructor that a subclass can call",
            Assert
                .Throws<ArgumentException>(() =>
                    manager.CreateClass<System.Globalization.EastAsianLunisolarCalendar>(_ => { })
                )
                .Message
        );
    }

    [Fact]
    public void CreateProxy_implements_an_interface_in_one_step_or_two()
    {
        using var manager = PlasticManager.CreateBuilder().Create();
        var hidden = manager.BeginProxy<IHidden>();
        hidden
            .PlasticClass.IntroduceMethod(typeof(IHidden).GetMethod("Value"))
            .ChangeImplementation(builder => builder.LoadConstant(3).ReturnResult());

        var list = manager.CreateProxy<IReadOnlyList<string>>(subject =>
            subject.ProxyInterface(
                typeof(IReadOnlyList<string>),
                subject.IntroduceField(typeof(IReadOnlyList<string>), "target").InjectFromInstanceContext()
            )
        );

        Assert.Equal(3, hidden.CreateInstantiator().NewInstance().Value());
        Assert.Equal(["a"], list.With<IReadOnlyList<string>>(["a"]).NewInstance());
        Assert.Contains(
            "locked",
            Assert.Throws<InvalidOperationException>(() => hidden.PlasticClass.AddToString("late")).Message
        );
        Assert.Contains(
            "A proxy needs an interface",
            Assert.Throws<ArgumentException>(() => manager.CreateProxy<Animal>(_ => { })).Message
        );
    }
}
