using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;
using static Plastic.Bridge.LegacyOptions;

namespace Plastic.Compat.Dialects;

/// <summary>Which classes and fields a worker is offered under each dialect.</summary>
public class QueryTests
{
    private const string Visible = """
        public class Subject { [Mark] int _own; [Mark] protected int Shared; [Mark] internal int Inside; protected int Plain; }
        """;

    [Theory]
    [InlineData(None, "_b", "_b")]
    [InlineData(Tapestry50, "_b", "_b")]
    [InlineData(Tapestry50 | FindClaimedFields, "_a _b", "_b")]
    [InlineData(Tapestry51, "_a _b", "_b")]
    [InlineData(Tapestry52, "_a _b", "_a _b")]
    public void Later_versions_list_claimed_fields(LegacyOptions options, string found, string matched)
    {
        string[] lists = null;
        Under.Subject(options, "public class Subject { [Mark] int _a; [Mark] int _b; }", old =>
        {
            old.ClaimField("_a", "taken");
            lists =
            [
                string.Join(' ', old.FindFields((_, _) => true)),
                string.Join(' ', old.FindFieldsWithAnnotation<MarkAttribute>()),
                string.Join(' ', old.MatchFields(_ => true).Select(field => field.Name)),
                string.Join(' ', old.FindUnclaimedFields()),
            ];
        });

        Assert.Equal([found, found, matched, "_b"], lists);
    }

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void A_field_with_the_annotation_that_is_not_private_is_refused(LegacyOptions dialect)
    {
        var error = Assert.Throws<TransformationException>(() => Under.Subject(dialect, Visible, old =>
            {
                old.FindFieldsWithAnnotation<MarkAttribute>();
                old.MatchFieldsWithAnnotation(typeof(MarkAttribute));
            }));

        Assert.Equal(
            ["PLA021 Subject.Inside", "PLA021 Subject.Shared"],
            error.Problems.Select(problem => $"{problem.Code} {problem.ClassName}.{problem.Member}")
        );
    }

    [Fact]
    public void Without_a_dialect_it_is_skipped_with_a_warning()
    {
        var manager = Woven
            .From(Visible)
            .Worker(None, old => Assert.Equal(["_own"], old.FindFieldsWithAnnotation<MarkAttribute>()))
            .Verified();

        Assert.Equal(
            ["PLA109 Inside", "PLA109 Shared"],
            manager.Warnings.Select(warning => $"{warning.Code} {warning.Member}")
        );
        Assert.Contains("LegacyOptions.Tapestry50", manager.Warnings[0].Remedy);
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void A_dialect_is_offered_no_nested_class_and_no_field_of_an_event(LegacyOptions options)
    {
        const string Source = """
            public class Subject { int _n; public event Action Changed; static event Action Any; public class Row { int _r; } }
            """;
        List<string> seen = [];
        var worker = new OldWorker(
            (old, _) =>
            {
                seen.Add($"{old.ClassName}: {string.Join(' ', old.FindUnclaimedFields())}");
                seen.Add(
                    $"{old.MatchUnclaimedFields().Count} {old.FindFields((_, _) => true).Count} {old.IsField("Changed")}"
                );
            }
        );

        var manager = Woven.From(Source).AddWorker("Old", worker, options).Verified();

        string[] expected =
            options == None
                ? ["Subject: Changed _n", "3 2 True", "Subject.Row: _r", "1 1 False"]
                : ["Subject: _n", "1 1 False"];
        Assert.Equal(expected, seen);
        Assert.Equal(options == None, manager.New("Subject.Row") is IComponentInstance);
    }

    [Fact]
    public void A_class_whose_only_base_is_hidden_from_the_worker_is_a_root_to_it()
    {
        List<bool> roots = [];
        Woven
            .From("public class Outer { public class Base { } } public class Subject : Outer.Base { }")
            .Worker(None, old => roots.Add(old.IsRootTransformation), "A")
            .Worker(Tapestry51, old => roots.Add(old.IsRootTransformation), "B")
            .Verified();

        Assert.Equal([false, true], roots);
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void An_error_for_an_old_worker_names_only_what_its_API_has(LegacyOptions options)
    {
        const string Source = """
            public abstract class Subject
            {
                public int Open; public abstract void Later();
                [System.Runtime.InteropServices.DllImport("none")] static extern void Outside();
            }
            """;
        List<string> messages = [];
        Woven
            .From(Source)
            .Worker(options, old =>
            {
                var outside = Assert.Single(
                    old.FindMethods(signature => signature.Modifiers.HasFlag(Modifiers.Native))
                );
                messages.Add(outside.ToString());
                messages.Add(Record.Exception(() => old.PrefixMethod(outside, "")).Message);
                messages.Add(
                    Record.Exception(() => old.PrefixMethod(new TransformMethodSignature("Later"), "")).Message
                );
                messages.Add(Record.Exception(() => old.ReplaceReadAccess("Open", "Read")).Message);
            })
            .Verified();

        Assert.Equal("private static native void Outside()", messages[0]);
        Assert.Contains("Abstract or Native", messages[1]);
        Assert.All(messages, message => Assert.DoesNotMatch("CanAdvise|CanIntercept", message));
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Each_annotation_query_takes_a_Type(LegacyOptions options)
    {
        const string Source = """
            [Mark("class")] public class Subject { [Mark("field")] int _n; int _other; [Mark("method")] public void Run([Mark("parameter")] int n) { } }
            """;
#pragma warning disable CA2263 // The overloads that take a Type are the subject.
        var mark = typeof(MarkAttribute);
        List<Attribute> found = [];
        var subject = Under.Subject(options, Source, old =>
        {
            var field = Assert.Single(old.MatchFieldsWithAnnotation(mark));
            var method = Assert.Single(old.MatchMethodsWithAnnotation(mark));
            found.Add(old.GetAnnotation(mark));
            found.Add(old.GetFieldAnnotation(Assert.Single(old.FindFieldsWithAnnotation(mark)), mark));
            found.Add(old.GetMethodAnnotation(Assert.Single(old.FindMethodsWithAnnotation(mark)), mark));
            found.AddRange([
                field.GetAnnotation(mark),
                method.GetAnnotation(mark),
                method.GetParameterAnnotation(0, mark),
            ]);
            method.AddAdvice(new OldAdvice(call => found.Add(call.GetMethodAnnotation(mark))));
            Assert.Null(old.GetAnnotation(typeof(ObsoleteAttribute)));
            Assert.Contains(
                "is no attribute",
                Assert.Throws<ArgumentException>(() => old.GetAnnotation(typeof(string))).Message
            );
        });
#pragma warning restore CA2263
        subject.Run(1);

        Assert.Equal(
            "class field method field method parameter method",
            string.Join(' ', found.Cast<MarkAttribute>().Select(each => each.Text))
        );
    }
}
