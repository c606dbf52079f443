using System.Reflection.PortableExecutable;
using Plastic.Extensibility;

namespace Plastic.Build.Tests;

public class StartUpTests
{
    private const string Members =
        """private int _value; public int One() => 1; public int Two() => 2; public int Value() => _value;""";
    private const string AdviseOne = """type.Method("One").AddAdvice(call => call.Proceed().SetReturnValue(11));""";

    [Fact]
    public void Injected_values_come_from_the_run_at_start_up()
    {
        var path = Built.Weave(Built.Source("""type.Field("_value").Inject(AtStartUp ? 7 : 3);""", Members));

        Assert.Equal(7, Built.Start(path).Call("Value"));
    }

    [Fact]
    public void An_overriding_auto_property_has_its_inherited_attributes_at_start_up()
    {
        var path = Built.Weave(
            Built.Source(
                """foreach (var field in type.GetFieldsWithAttribute<MarkAttribute>()) field.Inject(field.GetAttribute<MarkAttribute>().Text);""",
                """
                abstract class Base { [Mark("inherited")] public abstract string Text { get; } }
                class Derived : Base { public override string Text { get; } }
                public string Value() => new Derived().Text;
                """
            )
        );

        Assert.Equal("inherited", Built.Start(path).Call("Value"));
    }

    [Fact]
    public void The_users_module_initialiser_runs_with_the_slots_filled()
    {
        const string Initialiser = """
            public static class First
            {
                public static int Seen;
                [System.Runtime.CompilerServices.ModuleInitializer] internal static void Run() => Seen = new Parts.Subject().One();
            }
            """;

        var assembly = Built.Start(Built.Weave(Built.Source(AdviseOne, Members) + Initialiser));

        Assert.Equal(11, assembly.GetType("First").GetField("Seen").GetValue(null));
    }

    [Theory]
    [InlineData(
        """type.Method(AtStartUp ? "Two" : "One").AddAdvice(call => call.Proceed());""",
        "AddAdvice Two()",
        "AddAdvice One()"
    )]
    [InlineData("if (AtStartUp) " + AdviseOne, "AddAdvice One()", "nothing more")]
    [InlineData("if (!AtStartUp) " + AdviseOne, "nothing more", "AddAdvice One()")]
    public void A_worker_that_asks_for_something_else_is_named_with_the_class(string worker, string now, string then)
    {
        var problem = Built.StartUpProblem(Built.Weave(Built.Source(worker, Members)));

        Assert.Equal(("PLA030", "Work", "Parts.Subject"), (problem.Code, problem.Worker, problem.ClassName));
        Assert.Contains($"at build time: {now}", problem.Cause);
        Assert.Contains($"where the build had {then}", problem.Cause);
    }

    [Fact]
    public void A_changed_string_body_is_something_else()
    {
        const string Old =
            """builder.Old("Old", null, old => old.ExtendMethod(Woven.Signature("public int One()"), AtStartUp ? "$_ = 5;" : "$_ = 6;"));""";

        var problem = Built.StartUpProblem(Built.Weave(Built.Source("", Members, Old)));

        Assert.Equal(("PLA030", "Old", "Parts.Subject"), (problem.Code, problem.Worker, problem.ClassName));
    }

    [Theory]
    [InlineData("""type.ResolveTypeName("System.Text.StringBuilder")""", "System.Text.StringBuilder")]
    [InlineData("""type.ResolveTypeName("Setup")""", "Setup")]
    [InlineData("""type.Field("_counted").CanIntercept + " " + type.Field("_value").CanIntercept""", "False True")]
    [InlineData("""string.Join(' ', type.Methods.Select(found => found.Description.MethodName))""", "Count Value")]
    public void A_question_that_the_build_did_not_ask_is_answered(string question, string answer)
    {
        const string Subject = """
            private string _value; private int _counted;
            public void Count() => Interlocked.Increment(ref _counted);
            public string Value() => _value;
            """;
        var worker = $"""type.Field("_value").Inject(AtStartUp ? "" + ({question}) : "");""";

        Assert.Equal(answer, Built.Start(Built.Weave(Built.Source(worker, Subject))).Call("Value"));
    }

    [Fact]
    public void A_module_that_selects_other_classes_is_an_error()
    {
        var problem = Built.StartUpProblem(
            Built.Weave(Built.Source(AdviseOne, Members, """if (AtStartUp) builder.AddNamespace("More");"""))
        );

        Assert.Equal("PLA030", problem.Code);
        Assert.Contains("[Parts, More]", problem.Cause);
    }

    [Theory]
    [InlineData("new Parts.Subject().One();")]
    [InlineData("try { new Parts.Subject().One(); } catch (Exception) { }")]
    public void Woven_code_that_a_worker_reaches_is_a_named_error(string reach)
    {
        var inBuild = Assert.Throws<TransformationException>(() =>
            Built.Weave(Built.Source(AdviseOne + reach, Members))
        );
        var late = Built.Weave(Built.Source($"{AdviseOne} if (AtStartUp) {{ {reach} }}", Members));

        Assert.All([Assert.Single(inBuild.Problems), Built.StartUpProblem(late)], problem =>
            Assert.Equal(("PLA031", "Parts.Subject"), (problem.Code, problem.ClassName))
        );
    }

    [Theory]
    [InlineData(0, 99, "was woven in format 99")]
    [InlineData(4, -1, "missing or damaged")]
    public void A_record_that_cannot_be_read_is_refused(int offset, int value, string cause)
    {
        var path = Built.Weave(Built.Source(AdviseOne, Members));
        var image = File.ReadAllBytes(path);
        var headers = new PEHeaders(new MemoryStream(image));
        Assert.True(headers.TryGetDirectoryOffset(headers.CorHeader.ResourcesDirectory, out var resources));

        // The record is the only resource, and follows its length.
        BitConverter.GetBytes(value).CopyTo(image, resources + sizeof(int) + offset);
        File.WriteAllBytes(path, image);

        var problem = Built.StartUpProblem(path);
        Assert.Equal("PLA032", problem.Code);
        Assert.Contains(cause, problem.Cause);
        Assert.Contains(cause, Assert.Throws<TransformationException>(() => AssemblyWeaver.ReadPlan(path)).Message);
    }

    [Fact]
    public void Woven_code_that_asks_for_a_slot_that_no_worker_filled_is_named()
    {
        var path = Built.Weave(Built.Source(AdviseOne, Members));
        var image = File.ReadAllBytes(path);

        // The code asks for the slot by the FNV-1a hash of its key.
        var hash = "AddAdvice One()".Aggregate(0xCBF29CE484222325, (sum, next) =>
            unchecked((sum ^ next) * 0x100000001B3)
        );
        image[image.AsSpan().IndexOf(BitConverter.GetBytes(hash))]++;
        File.WriteAllBytes(path, image);

        var failure = Assert.ThrowsAny<Exception>(() => Built.Start(path).Call("One"));
        var problem = Assert.Single(Assert.IsType<TransformationException>(failure.GetBaseException()).Problems);
        Assert.Equal(("PLA030", "Parts.Subject"), (problem.Code, problem.ClassName));
        Assert.Contains("No worker has supplied one of the objects", problem.Cause);
    }

    [Fact]
    public void Advice_reads_attribute_arguments_of_every_kind()
    {
        const string Worker = """
            type.Method("Show").AddAdvice(call =>
            {
                var mark = call.GetAttribute<MarkAttribute>();
                call.ReturnValue = $"{mark.Text} {mark.Numbers.Sum()} {mark.Day} {mark.Type.Name} {mark.Any}";
            });
            """;
        const string Show =
            """[Mark("é", Numbers = [1, 2], Day = DayOfWeek.Friday, Type = typeof(Uri), Any = 'x')] public string Show() => "";""";

        Assert.Equal("é 3 Friday Uri x", Built.Start(Built.Weave(Built.Source(Worker, Show))).Call("Show"));
    }
}
