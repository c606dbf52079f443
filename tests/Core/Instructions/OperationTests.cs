using System.Text;
using Plastic.Abstractions;

namespace Plastic.Tests.Instructions;

public class OperationTests
{
    private const string Source = """
        public class Base { public virtual string Name() => "base"; private int _secret; private void Hidden() { } }
        public class Subject : Base
        {
            int _count = 3; static string s_text; static readonly int s_fixed;
            public override string Name() => "subject";
            public object Go(int n, object[] items, ref long wide) => null;
            public string Call(int n) { var wide = 5L; try { return $"{Go(n, [1, "two"], ref wide)}|{wide}"; } catch (Exception e) { return e.GetType().Name + ": " + e.Message; } }
        }
        """;

    // Each leaves one value, which the test boxes and returns.
    private static readonly Dictionary<
        string,
        (Action<IInstructionBuilder> Build, string Type, string Expected)
    > Programs = new()
    {
        ["constants"] = (
            b =>
                b.LoadConstant(1.5m)
                    .BoxPrimitive("decimal")
                    .LoadConstant(DayOfWeek.Monday)
                    .BoxPrimitive(typeof(DayOfWeek))
                    .LoadNull()
                    .InvokeStatic("string", "Concat", "object", "object", "object"),
            "string",
            "1.5Monday|5"
        ),
        ["type constant"] = (b => b.LoadTypeConstant("Subject[]"), "System.Type", "Subject[]|5"),
        ["arguments"] = (b => b.LoadArguments().Pop().Pop(), "int", "2|5"),
        ["ref argument"] = (
            b => b.LoadArgument(2).LoadConstant(2L).Multiply().DupeWide().DupeWide().PopWide().StoreArgument(2),
            "long",
            "10|10"
        ),
        ["fields"] = (
            b =>
                b.LoadThis()
                    .LoadThis()
                    .GetField("Subject", "_count")
                    .LoadArgument(0)
                    .Subtract()
                    .PutField("Subject", "_count")
                    .LoadThis()
                    .GetField("Subject", "_count"),
            "int",
            "1|5"
        ),
        ["static fields"] = (
            b => b.LoadConstant("s").PutStaticField("Subject", "s_text").GetStaticField("Subject", "s_text"),
            "string",
            "s|5"
        ),
        ["virtual and special"] = (
            b =>
                b.LoadThis()
                    .InvokeVirtual("Base", "Name")
                    .LoadThis()
                    .InvokeSpecial("Base", "Name")
                    .Invoke("string", "Concat", "string", "string"),
            "string",
            "subjectbase|5"
        ),
        ["interface on a struct"] = (
            b =>
                b.LoadArgument(0)
                    .LoadConstant(1)
                    .InvokeInterface(typeof(IComparable<int>), "CompareTo", "int")
                    .InvokeVirtual("int", "ToString"),
            "string",
            "1|5"
        ),
        ["generic method"] = (
            b => b.LoadArgument(1).Invoke(new Func<IEnumerable<object>, object>(Enumerable.Last).Method),
            "object",
            "two|5"
        ),
        ["new"] = (
            b =>
                b.NewInstance(typeof(StringBuilder))
                    .Dupe()
                    .LoadConstant("x")
                    .InvokeConstructor(typeof(StringBuilder), "string"),
            "object",
            "x|5"
        ),
        ["new, as Java writes it"] = (
            b =>
                b.LoadConstant("y")
                    .NewInstance(typeof(StringBuilder))
                    .Dupe(1)
                    .Swap()
                    .InvokeConstructor(typeof(StringBuilder), "string"),
            "object",
            "y|5"
        ),
        ["dupe 2"] = (
            b =>
                b.LoadConstant("a")
                    .LoadConstant("b")
                    .LoadConstant("c")
                    .Dupe(2)
                    .Invoke("string", "Concat", "string", "string", "string", "string"),
            "string",
            "cabc|5"
        ),
        ["casts"] = (
            b =>
                b.LoadArgument(1)
                    .LoadArrayElement(0, "object")
                    .UnboxPrimitive("int")
                    .LoadArgument(1)
                    .LoadConstant(1)
                    .LoadArrayElement()
                    .Checkcast("string")
                    .Invoke("string", "get_Length")
                    .Add(),
            "int",
            "4|5"
        ),
        ["instance of"] = (
            b =>
                b.LoadArgument(1)
                    .LoadArrayElement(0, "int")
                    .BoxPrimitive("int")
                    .CastOrUnbox("IComparable")
                    .InstanceOf("int"),
            "bool",
            "True|5"
        ),
        ["iterate"] = (
            b =>
                b.LoadConstant("")
                    .LoadArgument(1)
                    .IterateArray(each => each.Invoke("string", "Concat", "object", "object"))
                    .ArrayLength()
                    .BoxPrimitive("int")
                    .Invoke("string", "Concat", "object", "object"),
            "string",
            "1two2|5"
        ),
        ["compare NaN"] = (
            b =>
                b.LoadConstant(double.NaN)
                    .LoadConstant(1.0)
                    .CompareSpecial("double")
                    .LoadConstant(9L)
                    .LoadArgument(2)
                    .CompareSpecial("long")
                    .Subtract(),
            "int",
            "-2|5"
        ),
        ["unsigned"] = (b => b.LoadConstant(uint.MaxValue).LoadConstant(2u).Divide(), "uint", "2147483647|5"),
        ["branches meet"] = (
            b => b.LoadArgument(1).When(Condition.NonNull, yes => yes.LoadConstant("s"), no => no.LoadThis()),
            "object",
            "s|5"
        ),
        ["fall through"] = (
            b =>
                b.LoadConstant(1)
                    .LoadArgument(0)
                    .StartSwitch(2, 4, s =>
                        s.AddCase(2, false, c => c.LoadConstant(10).Add())
                            .AddCase(4, true, c => c.LoadConstant(2).Multiply())
                    ),
            "int",
            "22|5"
        ),
        ["no case"] = (
            b => b.LoadConstant(1).LoadArgument(0).StartSwitch(0, 1, s => s.AddCase(0, true, _ => { })),
            "int",
            "InvalidOperationException: A switch in Subject.Go(int, object[], ref long) has no case for its value, and no default."
        ),
        ["return through finally"] = (
            b =>
                b.LoadNull()
                    .StartTryCatch(t =>
                        t.AddTry(x => x.ReturnDefaultValue())
                            .AddCatch("Exception", x => x.Pop())
                            .AddFinally(x => x.LoadConstant(8L).StoreArgument(2))
                    ),
            "object",
            "|8"
        ),
        ["stack in a try"] = (
            b =>
                b.LoadConstant(1)
                    .LoadConstant("x")
                    .StartTryCatch(t =>
                        t.AddTry(x => x.InvokeStatic("int", "Parse", "string"))
                            .AddCatch("Exception", x => x.Pop().LoadConstant(5))
                    )
                    .Add(),
            "int",
            "6|5"
        ),
        ["boxed as an interface"] = (
            b =>
                b.LoadArgument(0)
                    .When(Condition.Zero, yes => yes.LoadConstant(""), no => no.LoadConstant(1).BoxPrimitive("int")),
            "IComparable",
            "1|5"
        ),
        ["throw"] = (
            b =>
                b.LoadArgument(0)
                    .When(Condition.NonZero, yes => yes.ThrowException(typeof(ArgumentNullException), "said {0}"))
                    .LoadNull(),
            "object",
            "ArgumentNullException: said {0}"
        ),
    };

    private static readonly Dictionary<string, Action<IInstructionBuilder>> Mistakes = new()
    {
        ["Add is refused: it needs 2 values. The stack is [int]."] = b => b.LoadConstant(1).Add(),
        ["Add is refused: it needs two numbers of one type. The stack is [int, long]."] = b =>
            b.LoadConstant(1).LoadConstant(1L).Add(),
        ["ReturnResult is refused: it needs object where there is int; box it first"] = b =>
            b.LoadArgument(0).ReturnResult(),
        ["When is refused: its branches disagree: one leaves [string], another []"] = b =>
            b.LoadArgument(0).When(Condition.Zero, yes => yes.LoadConstant("")),
        ["DoWhile is refused: its body must leave the stack as []"] = b =>
            b.DoWhile(Condition.Zero, test => test.LoadArgument(0), body => body.LoadNull()),
        ["it runs off the end without returning or throwing. The stack is [null]"] = b => b.LoadNull(),
        ["LoadNull is refused: it can never run"] = b => b.ReturnDefaultValue().LoadNull(),
        ["LoadArgument is refused: the method has no argument 3"] = b => b.LoadArgument(3),
        ["Base._secret is not accessible from Subject"] = b => b.LoadThis().GetField("Base", "_secret"),
        ["Base.Hidden() is not accessible"] = b => b.LoadThis().Invoke("Base", "Hidden"),
        ["Subject.s_fixed is readonly"] = b => b.LoadConstant(1).PutStaticField("Subject", "s_fixed"),
        ["string has no method Trim(int), only"] = b => b.Invoke("string", "Trim", "int"),
        ["InvokeStatic is refused: Subject.Name() is not static"] = b => b.InvokeStatic("Subject", "Name"),
        ["invoke its constructor first"] = b => b.NewInstance("object").ReturnResult(),
        ["PopWide is refused: it needs a long or a double"] = b => b.LoadConstant(1).PopWide(),
        ["a finally block cannot return"] = b =>
            b.StartTryCatch(t => t.AddTry(_ => { }).AddFinally(x => x.ReturnDefaultValue())),
        ["it needs a try, and a catch or a finally"] = b => b.StartTryCatch(t => t.AddTry(_ => { })),
        ["the case 7 is outside the range"] = b =>
            b.LoadArgument(0).StartSwitch(0, 1, s => s.AddCase(7, true, _ => { })),
        ["ThrowException is refused: it needs System.Exception where there is string"] = b =>
            b.LoadConstant("").ThrowException(),
        ["the variable is used outside its callback"] = b =>
        {
            LocalVariable kept = null;
            b.StartVariable("int", (_, variable) => kept = variable).LoadVariable(kept);
        },
        ["Pop is refused: it needs 1 value"] = b =>
        {
            Assert.Throws<InvalidOperationException>(b.Pop);
            b.ReturnDefaultValue();
        },
    };

    public static TheoryData<string> ProgramNames => [.. Programs.Keys];

    public static TheoryData<string> MistakeTexts => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(ProgramNames))]
    public void An_operation_does_what_it_says(string name)
    {
        var (build, type, expected) = Programs[name];

        var subject = Woven.Subject(Source, plasticClass => plasticClass
                .Method("Go")
                .ChangeImplementation(builder =>
                {
                    build(builder);
                    builder.BoxPrimitive(type).ReturnResult();
                }));

        Assert.Equal(expected, subject.Call(2));
    }

    [Theory]
    [MemberData(nameof(MistakeTexts))]
    public void A_mistake_is_refused_at_the_call_and_changes_nothing(string text)
    {
        var subject = Woven.Subject(Source, plasticClass =>
            Assert.Contains(
                text,
                Assert
                    .Throws<InvalidOperationException>(() =>
                        plasticClass.Method("Go").ChangeImplementation(Mistakes[text])
                    )
                    .Message
            )
        );

        Assert.Equal("|5", subject.Call(2));
    }

    [Fact]
    public void Built_code_sees_the_raw_field_unless_it_asks_and_the_builder_ends_with_its_callback()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            IInstructionBuilder kept = null;
            var count = plasticClass.Field("_count").SetConduit(new OutsideConduit());
            var total = plasticClass.IntroduceField("int", "total", Modifiers.Private | Modifiers.Static);
            plasticClass
                .Method("Go")
                .ChangeImplementation(builder =>
                    (kept = builder)
                        .LoadThis()
                        .LoadConstant(20)
                        .PutField(count)
                        .LoadThis()
                        .GetField(count)
                        .LoadThis()
                        .GetField(count, intercepted: true)
                        .Add()
                        .PutStaticField(total)
                        .GetStaticField(total)
                        .BoxPrimitive("int")
                        .ReturnResult()
                );
            Assert.Contains(
                "LoadNull is called after the builder's callback has ended",
                Assert.Throws<InvalidOperationException>(kept.LoadNull).Message
            );
        });

        Assert.Equal("23|5", subject.Call(0));
    }
}
