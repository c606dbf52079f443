using Plastic.Abstractions;

namespace Plastic.Tests.Api;

public class MethodTests
{
    private const string Source = """
        public abstract class Base<T>
        {
            [Mark("base")] public virtual string Greet([Mark("who")] T who) => "hello " + who;
            public virtual string Show<U>(in T value, U other) where U : struct => $"{value} {other}";
            public abstract int Size();
            public int Fixed() => 1;
        }
        public class Subject : Base<string>
        {
            List<string> _list = ["a"]; int _count;
            public override int Size() => 2;
            public int Add(int a, int b) => a + b;
            public int Add(int a) { Func<int> f = () => a; return f(); }
            public int Twice(int n) { n *= 2; return n; }
            public bool Contains(string item) => false;
            public int IndexOf(string item) => -9;
            List<string> Fresh() => ["x", "y" + ++_count];
            [Throws(typeof(FormatException))] private int Parse(string s, out int length) { length = s.Length; return int.Parse(s); }
            public string Property { get; set; }
            [Mark] public static explicit operator int(Subject s) => 1;
            public static explicit operator long(Subject s) => 2;
        }
        public class Override : Subject { public override string Greet(string who) => who; }
        """;

    [Fact]
    public void Methods_are_listed_by_name_and_then_most_parameters_first() => Woven.Subject(Source, subject =>
        {
            subject.IntroduceMethod(new MethodDescription("void", "Aaa"));
            var parse = subject.Method("Parse");

            Assert.Equal(
                "Add2 Add1 Contains1 Fresh0 IndexOf1 Parse2 Size0 Twice1 get_Property0 set_Property1",
                string.Join(
                    ' ',
                    subject.Methods.Select(method => method.Description.MethodName + method.Parameters.Count)
                )
            );
            Assert.Equal(
                "private int Parse(string, out int) throws System.FormatException",
                parse.Description.ToString()
            );
            Assert.Equal(
                ("Subject.Parse(string, out int)", "Fixture.cs:18", 1, "length"),
                (parse.MethodIdentifier, parse.Location.ToString(), parse.Parameters[1].Index, parse.Parameters[1].Name)
            );
            Assert.Same(subject.StaticMethods[0], Assert.Single(subject.GetMethodsWithAttribute<MarkAttribute>()));
            Assert.Equal(
                [true, false, true],
                [subject.Method("Size").IsOverride, parse.IsOverride, subject.Method("set_Property").IsVoid]
            );
        });

    [Fact]
    public void An_override_inherits_the_attributes_of_the_method_and_its_parameters() =>
        Woven
            .From(Source)
            .For("Override", subject =>
            {
                var greet = Assert.Single(subject.GetMethodsWithAttribute<MarkAttribute>());

                Assert.Equal(
                    ("base", "who"),
                    (greet.GetAttribute<MarkAttribute>().Text, greet.Parameters[0].GetAttribute<MarkAttribute>().Text)
                );
            })
            .Verified();

    [Fact]
    public void A_description_finds_its_method_in_any_spelling_and_the_return_type_breaks_ties() =>
        Woven.Subject(Source, subject =>
        {
            Assert.Same(
                subject.Methods[0],
                subject.IntroduceMethod(new MethodDescription("void", "Add", " System.Int32", "int "))
            );
            Assert.Same(
                subject.Method("Parse"),
                subject.FindMethod(new MethodDescription(typeof(int), "Parse", typeof(string), "System.Int32&"))
            );
            Assert.Equal(
                "long",
                subject.FindMethod(new MethodDescription("long", "op_Explicit", "Subject")).Description.ReturnType
            );
            Assert.Contains(
                "is ambiguous",
                Assert
                    .Throws<ArgumentException>(() =>
                        subject.FindMethod(new MethodDescription("string", "op_Explicit", "Subject"))
                    )
                    .Message
            );
        });

    [Fact]
    public void Every_description_finds_its_own_method() =>
        Woven
            .From(
                "public class G<T> where T : struct { int A(T? x) => 1; int A(T x) => 2; int B<U>(U? x) where U : struct => 3; int B<U>(U x) => 4; }"
            )
            .AddTransformer(subject =>
            {
                Assert.All(subject.Methods, method => Assert.Same(method, subject.IntroduceMethod(method.Description)));
                Assert.Equal(
                    ["System.FormatException"],
                    subject
                        .IntroduceMethod(new("int", "A", "T") { ExceptionTypes = ["FormatException"] })
                        .Description.ExceptionTypes
                );
                Assert.Throws<ArgumentException>(() => subject.IntroduceMethod(new("void", "C", "int, string")));
            })
            .Verified();

    [Fact]
    public void An_introduced_method_overrides_what_is_inherited_and_otherwise_returns_the_default()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            Array.ForEach(
                [
                    new MethodDescription("string", "Greet", "string"),
                    new MethodDescription("string", "Show", "in string", "V") { TypeParameters = ["V"] },
                ],
                description =>
                    plasticClass
                        .IntroduceMethod(description)
                        .AddAdvice(call => call.ReturnValue = call.Proceed().ReturnValue + "!")
            );
            plasticClass.IntroduceMethod(new MethodDescription("System.Guid", "Fresh", "int"));
            plasticClass.IntroduceMethod(
                new MethodDescription("int", "Last") { Modifiers = Modifiers.Public | Modifiers.Final }
            );
            plasticClass
                .IntroduceMethod(typeof(object).GetMethod("GetHashCode"))
                .ChangeImplementation(builder => builder.LoadConstant(7).ReturnResult());
            Assert.Equal("Size_0", plasticClass.IntroducePrivateMethod("void", "Size", "int").Description.MethodName);
            Assert.Contains(
                "inherited from Base<string>, where it is not virtual. Mark it virtual",
                Assert
                    .Throws<InvalidOperationException>(() =>
                        plasticClass.IntroduceMethod(new MethodDescription("int", "Fixed"))
                    )
                    .Message
            );
        });
        Type type = subject.GetType();

        Assert.Equal<object>(
            ["hello a!", "v 1!", Guid.Empty, 7],
            [
                subject.Greet("a"),
                type.GetMethod("Show").MakeGenericMethod(typeof(int)).Invoke((object)subject, ["v", 1]),
                subject.Fresh(1),
                ((object)subject).GetHashCode(),
            ]
        );
        Assert.Equal([true, false], [type.GetMethod("Fresh").IsVirtual, type.GetMethod("Last").IsVirtual]);
    }

    [Fact]
    public void Inline_advice_sits_inside_around_advice_and_each_piece_wraps_the_earlier_ones()
    {
        var subject = Woven.Subject(Source, plasticClass =>
            plasticClass
                .Method("Twice")
                .InsertAfter(builder => builder.LoadArgument(0).Add())
                .AddAdvice(call => call.SetReturnValue(call.Proceed().GetReturnValue<int>() + 1000))
                .InsertBefore(builder =>
                    builder
                        .LoadConstant(12)
                        .LoadArgument(0)
                        .Divide()
                        .StoreArgument(0)
                        .LoadArgument(0)
                        .When(Condition.Zero, zero => zero.LoadConstant(-5).ReturnResult())
                )
                .AddCatch(typeof(DivideByZeroException), builder => builder.LoadConstant(-1).ReturnResult())
        );

        Assert.Equal<object>([1016, 995, 999], [subject.Twice(3), subject.Twice(13), subject.Twice(0)]);
    }

    [Fact]
    public void Changing_the_implementation_drops_inline_advice_and_keeps_around_advice()
    {
        var subject = Woven.Subject(Source, plasticClass =>
            plasticClass
                .Method("Size")
                .AddAdvice(call => call.SetReturnValue(call.Proceed().GetReturnValue<int>() + 1))
                .InsertAfter(builder => builder.LoadConstant(100).Multiply())
                .ChangeImplementation(builder => builder.LoadConstant(40).ReturnResult())
        );

        Assert.Equal(41, subject.Size());
    }

    [Fact]
    public void A_moved_implementation_takes_its_inline_advice_along()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            var size = plasticClass.Method("Size").InsertAfter(builder => builder.LoadConstant(10).Multiply());
            var moved = size.MoveImplementation("OldSize");
            size.ChangeImplementation(builder => builder.LoadThis().Invoke(moved).LoadConstant(1).Add().ReturnResult());
            Assert.Contains(
                "that name is taken",
                Assert.Throws<ArgumentException>(() => size.MoveImplementation("OldSize")).Message
            );
        });

        Assert.Equal(21, subject.Size());
    }

    [Fact]
    public void An_abstract_method_cannot_be_advised_until_it_has_an_implementation()
    {
        var manager = Woven
            .From(Source)
            .For("Base<T>", subject =>
            {
                var size = subject.Method("Size");
                Assert.Equal((false, true), (size.CanAdvise, size.IsAbstract));
                Assert.Contains(
                    "Base<T>.Size(): The method is abstract",
                    Assert.Throws<InvalidOperationException>(() => size.AddAdvice(_ => { })).Message
                );
                Assert.True(size.ChangeImplementation(builder => builder.ReturnDefaultValue()).CanAdvise);
            })
            .Verified();

        Assert.False(manager.Assemblies[0].GetType("Base`1").GetMethod("Size").IsAbstract);
    }

    [Fact]
    public void A_method_delegates_to_a_field_or_to_what_a_method_returns_each_time()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            plasticClass.Method("Contains").DelegateTo(plasticClass.Field("_list"));
            plasticClass.Method("IndexOf").DelegateTo(plasticClass.Method("Fresh"));
            Assert.Contains(
                "which has no method int Size()",
                Assert
                    .Throws<ArgumentException>(() =>
                        plasticClass.Method("Size").DelegateTo(plasticClass.Field("_list"))
                    )
                    .Message
            );
        });

        Assert.Equal<object>([true, 1, -1], [subject.Contains("a"), subject.IndexOf("y1"), subject.IndexOf("y1")]);
    }

    [Fact]
    public void A_handle_calls_a_private_method_with_its_advice_and_holds_declared_exceptions()
    {
        IMethodHandle handle = null;
        var calls = 0;
        object subject = Woven.Subject(Source, plasticClass =>
            handle = plasticClass.Method("Parse").AddAdvice(call => calls += call.Proceed().ParameterCount).GetHandle()
        );
        object[] arguments = ["12", null];

        Assert.Equal<object>([12, 2, 2], [handle.Invoke(subject, arguments).ReturnValue, arguments[1], calls]);
        var failed = handle.Invoke(subject, "x", 0);
        Assert.True(failed.DidThrowCheckedException);
        Assert.Same(failed.GetCheckedException<FormatException>(), Assert.Throws<FormatException>(failed.Rethrow));
        Assert.Throws<NullReferenceException>(() => handle.Invoke(subject, null, 0));
        Assert.Contains("takes 2 arguments", Assert.Throws<ArgumentException>(() => handle.Invoke(subject)).Message);
    }
}
