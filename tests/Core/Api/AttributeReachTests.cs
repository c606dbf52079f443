namespace Plastic.Tests.Api;

public class AttributeReachTests
{
    private const string Properties = """
        public class Base { [Mark("inherited")] public virtual int Virtual => 0; }
        public class Subject : Base
        {
            [Mark("computed")] public int Total => 1;
            [Mark("indexer")] public int this[int i] { get => i; set { } }
            [Mark("event")] public event Action Changed { add { } remove { } }
            [Mark("auto")] public int Auto { get; set; }
            public override int Virtual => 2;
            public void Use() { this[0] = this[Total + Auto + Virtual]; Changed += null; }
        }
        """;

    [Theory]
    [InlineData(false, "computed inherited indexer indexer event")]
    [InlineData(true, "computed auto inherited indexer indexer event")]
    public void An_attribute_on_a_property_or_event_reaches_its_accessors(bool optIn, string expected)
    {
        var seen = new List<string>();
        var manager = Woven
            .From(Properties)
            .AddTransformer(type =>
            {
                foreach (var method in type.GetMethodsWithAttribute<MarkAttribute>(includeAutoProperties: optIn))
                {
                    var planned = method.GetAttribute<MarkAttribute>().Text;
                    method.AddAdvice(call =>
                        seen.Add(call.Proceed().GetAttribute<MarkAttribute>().Text == planned ? planned : "other")
                    );
                }
            })
            .Verified();

        manager.New("Subject").Use();

        Assert.Equal(expected, string.Join(' ', seen));
        string[] warned = optIn ? [] : ["Auto"];
        Assert.Equal(warned, manager.Warnings.Select(warning => warning.Member));
        Assert.All(manager.Warnings, warning => Assert.Contains("includeAutoProperties", warning.Remedy));
    }

    [Fact]
    public void An_old_worker_does_not_see_a_propertys_attribute_on_its_accessors()
    {
        var found = new List<object>();

        Woven.Legacy(Properties, old =>
        {
            var getter = old.FindMethods(method => method.MethodName == "get_Total").Single();
            found.AddRange(old.FindMethodsWithAnnotation<MarkAttribute>());
            found.Add(old.GetMethodAnnotation<MarkAttribute>(getter));
        });

        Assert.Equal([null], found);
    }

    [Theory]
    [InlineData("namespace In { public struct S { [Mark(\"\")] public void Go() { } } }", "In.S", "Go()", "a struct")]
    [InlineData("namespace In { public interface I { [Mark(\"\")] void Go(); } }", "In.I", "Go()", "an interface")]
    [InlineData(
        "namespace In { class C { void M() { [Mark(\"\")] void Go() { } Go(); } } }",
        "In.C",
        "Go()",
        "a local function in M"
    )]
    [InlineData(
        "namespace In { class C { Action M() => [Mark(\"\")] () => { }; } }",
        "In.C",
        "lambda()",
        "a lambda in M"
    )]
    [InlineData("namespace In { class C { [Mark(\"\")] int _n; } }", "In.C", "_n", "on a field")]
    [InlineData("namespace In { class C { [Mark(\"\")] C() { } } }", "In.C", ".ctor()", "on a constructor")]
    [InlineData(
        "namespace In { static class C { [Mark(\"\")] static void Go() { } } }",
        "In.C",
        "Go()",
        "the class is static"
    )]
    [InlineData("namespace Out { class C { [Mark(\"\")] void Go() { } } }", "Out.C", "Go()", "'Out' is not selected")]
    public void A_use_that_no_worker_can_reach_is_a_warning(
        string source,
        string className,
        string member,
        string reason
    )
    {
        var warning = Assert.Single(WarningsFor(source));

        Assert.Equal(
            ("PLA107", className, member, "Guard"),
            (warning.Code, warning.ClassName, warning.Member, warning.Worker)
        );
        Assert.Contains(reason, warning.Cause);
    }

    [Theory]
    [InlineData(
        "namespace In { class C { [Mark(\"\")] async Task Go() => await Task.Yield(); [Mark(\"\")] static void Too() { } } }"
    )]
    [InlineData("namespace In { [NotTransformed] class C { [Mark(\"\")] void Go() { } } }")]
    [InlineData("namespace In { struct S { [Obsolete] void Go() { } } }")]
    [InlineData(
        "namespace Out { class B { [Mark(\"\")] public virtual void Go() { } } } namespace In { class C : Out.B { public override void Go() { } } }"
    )]
    public void A_clean_project_gets_no_warning(string source) => Assert.Empty(WarningsFor(source));

    private static IReadOnlyList<TransformationProblem> WarningsFor(string source) =>
        Woven
            .From("namespace In { public class Plain; }" + source)
            .AddNamespace("In")
            .AddWorker("Guard", (type, _, _) =>
            {
                type.GetMethodsWithAttribute<MarkAttribute>();
                type.GetMethodsWithAttribute<ObsoleteAttribute>();
            })
            .Create()
            .Warnings;
}
