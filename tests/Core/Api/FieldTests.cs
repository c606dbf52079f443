using Moq;
using Plastic.Abstractions;

namespace Plastic.Tests.Api;

public class FieldTests
{
    private const string Source = """
        public class Base { int _inherited; protected int Shared; public int Taken() => 0; }
        public class Subject(string seed) : Base
        {
            public Subject() : this("seed") { }
            [Mark("text", Numbers = [1, 2], Day = DayOfWeek.Monday, Type = typeof(List<int?>), Any = DayOfWeek.Friday)] int _count = 5;
            readonly string m_name = "initial"; List<int?>[] _lists; protected int _taken; public int Open; static int s_all; IComparable _value; int? _maybe;
            [Mark] public string Auto { get; } = null!;
            public int Count() => _count; public void Bump() => _count++; public string Name() => m_name + seed; public object Value() => _value; public int? Maybe() => _maybe;
        }
        """;

    [Fact]
    public void Fields_are_listed_in_ordinal_order_with_auto_properties_and_captured_parameters() =>
        Woven.Subject(Source, subject =>
        {
            subject.IntroduceField("int", "extra");
            subject.Field("_count").Claim("tag");

            Assert.Equal("Auto Open _count _lists _maybe _taken _value m_name seed", Names(subject.AllFields));
            Assert.Equal("Auto Open _lists _maybe _taken _value m_name seed", Names(subject.UnclaimedFields));
            Assert.Equal(
                ("s_all", "Auto _count", "extra"),
                (
                    Names(subject.StaticFields),
                    Names(subject.GetFieldsWithAttribute<MarkAttribute>()),
                    Names(subject.IntroducedFields)
                )
            );
            Assert.Equal(Modifiers.Private | Modifiers.Final, subject.Field("Auto").Modifiers);
            Assert.Equal(
                ("System.Collections.Generic.List<int?>[]", null),
                (subject.Field("_lists").GenericSignature, subject.Field("_count").GenericSignature)
            );
            Assert.Same(subject, subject.Field("_count").PlasticClass);
        });

    [Fact]
    public void An_attribute_is_a_real_instance() => Woven.Subject(Source, subject =>
        {
            var mark = subject.Field("_count").GetAttribute<MarkAttribute>();

            Assert.Equal(
                ("text", DayOfWeek.Monday, typeof(List<int?>), (object)DayOfWeek.Friday),
                (mark.Text, mark.Day, mark.Type, mark.Any)
            );
            Assert.Equal([1, 2], mark.Numbers);
            Assert.Null(subject.Field("_lists").GetAttribute<MarkAttribute>());
        });

    [Theory]
    [InlineData("Abstract", "abstract")]
    [InlineData("Virtual", "virtual")]
    [InlineData("Manual", "manual")]
    [InlineData("Covariant", "covariant")]
    [InlineData("Shadowed", "shadowed")]
    [InlineData("Nearer", "middle")]
    [InlineData("Own", "own")]
    [InlineData("Restarted", "")]
    [InlineData("Hidden", "")]
    [InlineData("Storage", "")]
    public void An_overriding_auto_property_inherits_the_attributes_of_the_property(string name, string expected)
    {
        const string Hierarchy = """
            public abstract class Root<T>
            {
                [Mark("abstract")] public abstract T Abstract { get; set; }
                [Mark("virtual")] public virtual int Virtual { get; set; }
                [Mark("manual")] public virtual int Manual => 1;
                [Mark("covariant")] public virtual object Covariant { get; }
                [Mark("shadowed")] public virtual int Shadowed { get; }
                [Mark("root")] public virtual int Nearer { get; }
                [Mark("root")] public virtual int Own { get; }
                [Mark("root")] public virtual int Restarted { get; }
                [Mark("root")] public virtual int Hidden { get; }
                [field: Mark("root")] public virtual int Storage { get; }
            }
            public abstract class Middle : Root<int>
            {
                [Mark("private")] private new int Shadowed { get; }
                [Mark("middle")] public override int Nearer => 1;
                public new virtual int Restarted { get; }
            }
            public class Subject : Middle
            {
                public override int Abstract { get; set; }
                public override int Virtual { get; set; }
                public override int Manual { get; }
                public override string Covariant { get; }
                public override int Shadowed { get; }
                public override int Nearer { get; }
                [Mark("own")] public override int Own { get; }
                public override int Restarted { get; }
                public new int Hidden { get; }
                public override int Storage { get; }
            }
            """;
        string found = null;

        Woven
            .From(Hierarchy)
            .For("Subject", subject =>
                found = string.Join(' ', subject.Field(name).GetAttributes<MarkAttribute>().Select(mark => mark.Text))
            )
            .Verified();

        Assert.Equal(expected, found);
    }

    [Fact]
    public void An_injected_field_loses_its_initialiser_and_refuses_writes()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            plasticClass.Field("_count").Inject(12);
            plasticClass.Field("m_name").Inject("injected ");
            plasticClass.Field("_value").Inject(1.5);
            plasticClass.Field("_maybe").Inject(3);
        });

        Assert.Equal<object>(
            [12, "injected seed", 1.5, 3],
            [subject.Count(), subject.Name(), subject.Value(), subject.Maybe()]
        );
        Assert.Contains(
            "Subject._count is read-only",
            Assert
                .Throws<InvalidOperationException>(() =>
                {
                    subject.Bump();
                })
                .Message
        );
    }

    [Fact]
    public void Computed_and_context_injections_are_made_for_each_instance()
    {
        var made = 0;
        var instantiator = Woven
            .From(Source)
            .For("Subject", subject =>
            {
                subject.Field("_count").InjectComputed(_ => ++made);
                subject.Field("_value").InjectFromInstanceContext();
            })
            .Verified()
            .GetClassInstantiator<object>("Subject");

        dynamic first = instantiator.With<IComparable>("one").NewInstance(),
            second = instantiator.With<IComparable>("two").NewInstance();

        Assert.Equal<object>(
            [1, 1, "one", 2, "two"],
            [first.Count(), first.Count(), first.Value(), second.Count(), second.Value()]
        );
        Assert.Contains(
            "Subject needs a System.IComparable",
            Assert.Throws<InvalidOperationException>(instantiator.NewInstance).Message
        );
    }

    [Fact]
    public void A_conduit_receives_the_instance_its_context_and_every_access()
    {
        var conduit = new Mock<IFieldConduit<int>>(MockBehavior.Strict);
        conduit.Setup(mock => mock.Set(It.IsAny<object>(), It.IsAny<IInstanceContext>(), It.IsAny<int>()));
        conduit.Setup(mock => mock.Get(It.IsAny<object>(), It.IsAny<IInstanceContext>())).Returns(40);
        object subject = Woven.Subject(Source, plasticClass => plasticClass.Field("_count").SetConduit(conduit.Object));

        ((dynamic)subject).Bump();

        conduit.Verify(
            mock => mock.Set(subject, It.Is<IInstanceContext>(context => context.InstanceType == subject.GetType()), 5),
            Times.Once
        );
        conduit.Verify(mock => mock.Set(subject, It.IsAny<IInstanceContext>(), 41), Times.Once);
    }

    [Fact]
    public void An_object_conduit_reads_null_as_the_default_and_names_a_wrong_type()
    {
        object value = null;
        var writes = 0;
        var subject = Woven.Subject(Source, plasticClass =>
        {
            plasticClass.Field("_count").SetConduit<object>((_, _) => value, (_, _, _) => { });
            plasticClass.Field("Auto").SetConduit<string>((_, _) => "through", (_, _, _) => writes++);
        });

        Assert.Equal<object>([0, "through", 0], [subject.Count(), subject.Auto, writes]);
        value = "text";
        Assert.Equal(
            "The field Subject._count is int, and cannot take string.",
            Assert.Throws<InvalidCastException>(() => subject.Count()).Message
        );
    }

    [Fact]
    public void A_computed_conduit_is_made_once_for_each_instance()
    {
        var made = 0;
        var manager = Woven
            .From(Source)
            .For("Subject", subject => subject
                    .Field("_count")
                    .SetComputedConduit(_ =>
                    {
                        made++;
                        return new OutsideConduit();
                    }))
            .Verified();
        dynamic first = manager.New("Subject"),
            second = manager.New("Subject");

        first.Bump();

        Assert.Equal<object>([6, 5, 2], [first.Count(), second.Count(), made]);
    }

    [Theory]
    [InlineData(TransformationOptions.None, 0)]
    [InlineData(TransformationOptions.FieldWriteBehind, 8)]
    public void The_handle_goes_through_the_conduit_and_the_raw_handle_past_it(
        TransformationOptions options,
        int stored
    )
    {
        IFieldHandle handle = null,
            raw = null;
        object subject = Woven
            .From(Source)
            .Enable(options)
            .For("Subject", plasticClass =>
            {
                var field = plasticClass.Field("_count").SetConduit(new OutsideConduit());
                (handle, raw) = (field.GetHandle(), field.GetRawHandle());
                Assert.Contains(
                    "before its class has loaded",
                    Assert.Throws<InvalidOperationException>(() => handle.Get(new object())).Message
                );
            })
            .Verified()
            .New("Subject");

        handle.Set(subject, 8);

        Assert.Equal<object>([stored, 8], [raw.Get(subject), handle.Get(subject)]);
        Assert.Contains(
            "Subject._count is int, and cannot take string",
            Assert.Throws<ArgumentException>(() => handle.Set(subject, "x")).Message
        );
        Assert.Contains(
            "needs an instance of its class, and was given string",
            Assert.Throws<ArgumentException>(() => handle.Get("x")).Message
        );
    }

    [Fact]
    public void Only_the_raw_handle_writes_an_injected_field()
    {
        IPlasticField field = null;
        object subject = Woven.Subject(Source, plasticClass => field = plasticClass.Field("m_name").Inject("a"));

        Assert.Throws<InvalidOperationException>(() => field.GetHandle().Set(subject, "b"));
        field.GetRawHandle().Set(subject, "c");

        Assert.Equal("c", field.GetHandle().Get(subject));
    }

    [Fact]
    public void Accessors_are_real_properties_that_respect_the_conduit()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            plasticClass
                .Field("_count")
                .SetConduit(new OutsideConduit())
                .CreateAccessors(PropertyAccess.ReadWrite, "Total");
            plasticClass.Field("_lists").CreateAccessors(PropertyAccess.ReadOnly);
            plasticClass.Field("seed").CreateAccessors(PropertyAccess.WriteOnly);
        });
        Type type = subject.GetType();

        subject.Total += 2;
        subject.Seed = "!";

        Assert.Equal<object>(
            [7, "initial!", false, false],
            [subject.Count(), subject.Name(), type.GetProperty("Lists").CanWrite, type.GetProperty("Seed").CanRead]
        );
    }

    [Fact]
    public void A_field_that_others_can_see_gives_a_warning()
    {
        var manager = Woven
            .From(Source)
            .For("Subject", subject => subject.Field("_taken").SetConduit(new OutsideConduit()))
            .Verified();

        Assert.Equal(("PLA101", "_taken"), (Assert.Single(manager.Warnings).Code, manager.Warnings[0].Member));
        Assert.Contains("Other assemblies can see the field", manager.Warnings[0].Cause);
    }

    [Fact]
    public void Each_misuse_is_refused_at_the_call() => Woven.Subject(Source, subject =>
        {
            static void Refused<T>(string text, Action call)
                where T : Exception => Assert.Contains(text, Assert.Throws<T>(call).Message);
            var count = subject.Field("_count").Claim("first");

            Refused<InvalidOperationException>(
                "Subject._count: The field cannot be claimed by 'second': it is already claimed by 'first'",
                () => count.Claim("second")
            );
            Refused<ArgumentNullException>("Subject._lists cannot be claimed with a null tag", () =>
                subject.Field("_lists").Claim(null)
            );
            Refused<ArgumentNullException>("Subject._count cannot be injected with null", () => count.Inject(null));
            Refused<ArgumentException>("The value is a long, and the field is int", () => count.Inject(1L));
            Refused<ArgumentException>("The computed value is a string, and the field is int", () =>
                count.InjectComputed(_ => "")
            );
            Refused<ArgumentException>("The conduit carries long, and the field is int", () =>
                count.SetConduit(Mock.Of<IFieldConduit<long>>())
            );
            Refused<InvalidOperationException>("Subject.Open: The field is public", () =>
                subject.Field("Open").SetConduit(new OutsideConduit())
            );
            Refused<InvalidOperationException>("Subject.s_all: The field is static", () =>
                subject.Field("s_all").SetConduit(new OutsideConduit())
            );
            Refused<ArgumentException>("The property 'Name' clashes", () =>
                subject.Field("m_name").CreateAccessors(PropertyAccess.ReadOnly)
            );
            Refused<ArgumentException>("The property 'Taken' clashes", () =>
                subject.Field("_taken").CreateAccessors(PropertyAccess.ReadOnly)
            );
            Refused<InvalidOperationException>("already has an injection", () =>
                count.Inject(1).SetConduit(new OutsideConduit())
            );
            Refused<InvalidOperationException>("already has a conduit", () =>
                subject.Field("_maybe").SetConduit(new OutsideConduit()).Inject(1)
            );
        });

    [Theory]
    [InlineData("extra", "extra")]
    [InlineData("_count", "_count_0")]
    [InlineData("_inherited", "_inherited_0")]
    [InlineData("class", "_class")]
    [InlineData("1 a$b", "_1_a_b")]
    public void An_introduced_field_keeps_its_name_if_that_is_free(string suggested, string expected)
    {
        object subject = Woven.Subject(Source, plasticClass =>
            Assert.Equal(expected, plasticClass.IntroduceField(typeof(Uri), suggested, Modifiers.Protected).Name)
        );

        Assert.True(subject.GetType().GetField(expected, Woven.Declared).IsFamily);
    }

    private static string Names(IEnumerable<IPlasticField> fields) =>
        string.Join(' ', fields.Select(field => field.Name));
}
