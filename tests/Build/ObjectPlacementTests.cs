using CsCheck;
using Plastic.Extensibility;

namespace Plastic.Build.Tests;

/// <summary>A worker of a later version adds, removes and reorders its calls. No object may land in another's place.</summary>
public class ObjectPlacementTests
{
    private const string Subject = """
        [assembly: Plastic.PlasticModule(typeof(Setup))]
        namespace Parts { public class Subject { public string M0() => ""; public string M1() => ""; public string M2() => ""; } }
        """;

    // Each advice class puts its letter before the result, so a result lists the method's advice in order.
    private const string Workers = """
        using Plastic;
        public class Setup : IPlasticModule
        {
            public void Configure(PlasticManagerBuilder builder) => builder.AddNamespace("Parts").AddTransformer("Work", type =>
            {
                var context = System.Runtime.Loader.AssemblyLoadContext.GetLoadContext(typeof(Setup).Assembly);
                var calls = context.Name.StartsWith("calls ") ? context.Name[6..] : "CALLS";
                foreach (var call in calls.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                    type.Method("M" + call[0]).AddAdvice((IMethodAdvice)Activator.CreateInstance(Type.GetType(call[1..])));
            });
        }
        public abstract class Letter : IMethodAdvice
        {
            public void Advise(IMethodInvocation call) => call.Proceed().SetReturnValue(GetType().Name + call.ReturnValue);
        }
        class A : Letter; class B : Letter; class C : Letter; class D : Letter; class E : Letter;
        """;

    private static readonly string[] InBuild = ["0A", "1B", "0B", "2C", "0C", "1A"];

    [Fact]
    public void Each_method_keeps_the_advice_that_was_woven_or_start_up_fails()
    {
        var older = Fixture.Compile(Workers.Replace("CALLS", string.Join(' ', InBuild)), "Workers");
        var newer = Fixture.Compile(Workers.Replace("CALLS", "newer"), "Workers");
        var unwoven = Fixture.Compile(Subject, folder: Path.GetDirectoryName(older), references: older);
        var woven = Built.Save(AssemblyWeaver.Weave(new(unwoven)));
        var kept = Gen.Frequency((3, Gen.Shuffle(InBuild)), (2, Gen.Shuffle(InBuild, 4, 5)));
        var added = Gen.Select(Gen.Char["012"], Gen.Char["ABCDE"], (method, advice) => $"{method}{advice}").Array[0, 3];
        var edits = Gen.Select(kept, added, (some, more) => some.Concat(more).ToArray()).SelectMany(Gen.Shuffle);
        var random = new PCG(1, 20261224);
        var started = 0;

        for (var run = 0; run < 150; run++)
        {
            var calls = edits.Generate(random, null, out _);
            var results = Start(woven, newer, calls);

            started += results is null ? 0 : 1;
            Check(calls, results);
        }

        Assert.InRange(started, 20, 130);
    }

    [Theory]
    [InlineData("A", "B A", "A")]
    [InlineData("A", "A B", "A")]
    [InlineData("A B", "B A", "AB")]
    [InlineData("A B", "C B A", "AB")]
    [InlineData("A B", "B A fixed", "AB")]
    [InlineData("A A", "A A fixed", "PLA030")]
    [InlineData("A", "B", "B")]
    [InlineData("A", "B C", "PLA030")]
    public void An_object_that_an_old_worker_injects_for_a_body_keeps_its_place(
        string then,
        string now,
        string expected
    )
    {
        const string OldWorkers = """
            public class Setup : Plastic.IPlasticModule
            {
                public void Configure(Plastic.PlasticManagerBuilder builder) => builder.AddNamespace("Parts").Old("Work", null, old =>
                {
                    var remark = "CLASSES".EndsWith("fixed") ? "/* fixed */" : "";
                    foreach (var name in "CLASSES".Split(' ').Where(word => word != "fixed"))
                    {
                        var field = old.AddInjectedField(typeof(object), "hook", Activator.CreateInstance(Type.GetType(name)));
                        old.ExtendMethod(Woven.Signature("public string M0()"), $"$_ = $_ + {field}; {remark}");
                    }
                });
            }
            class A; class B; class C;
            """;
        var older = Fixture.Compile(OldWorkers.Replace("CLASSES", then), "Workers");
        var newer = Fixture.Compile(OldWorkers.Replace("CLASSES", now), "Workers");
        var unwoven = Fixture.Compile(Subject, folder: Path.GetDirectoryName(older), references: older);
        var woven = Built.Save(AssemblyWeaver.Weave(new(unwoven)));

        Assert.Equal(expected, Start(woven, newer, [])?[0] ?? "PLA030");
    }

    [Fact]
    public void A_newer_build_of_advice_may_keep_the_invocations_that_the_older_did_not()
    {
        const string Versioned = """
            using Plastic;
            public class Setup : IPlasticModule
            {
                public void Configure(PlasticManagerBuilder builder) =>
                    builder.AddNamespace("Parts").AddTransformer("Work", type => type.Method("M0").AddAdvice(new Advice()));
            }
            public class Advice : IMethodAdvice
            {
                static IMethodCall _first;
                public void Advise(IMethodInvocation call)
                {
                    KEEP
                    call.SetReturnValue(_first is null || _first == call ? "first" : "second after " + _first.ReturnValue);
                }
            }
            """;
        var older = Fixture.Compile(Versioned.Replace("KEEP", "_first = null;"), "Workers");
        var newer = Fixture.Compile(Versioned.Replace("KEEP", "_first ??= call;"), "Workers");
        var twice = Subject.Replace("""M1() => "";""", "M1() => M0();");
        var unwoven = Fixture.Compile(twice, folder: Path.GetDirectoryName(older), references: older);
        var woven = Built.Save(AssemblyWeaver.Weave(new(unwoven)));

        Assert.Equal(["first", "second after first", ""], Start(woven, newer, []));
    }

    private static void Check(string[] calls, string[] results)
    {
        var story = $"{string.Join(' ', calls)} gave {(results is null ? "PLA030" : string.Join(' ', results))}";
        var isDecided = InBuild.All(call => calls.Count(other => other == call) == 1);
        Assert.True(results is not null || !isDecided, story);

        for (var method = 0; method < results?.Length; method++)
        {
            var then = LettersOf(InBuild, method);
            var now = LettersOf(calls, method);
            Assert.True(results[method].Length == then.Length, story);
            for (var place = 0; place < then.Length; place++)
            {
                // Other advice may take a place only as its successor: as many as before, and given in that place.
                var isSuccessor = now.Length == then.Length && results[method][place] == now[place];
                var isStillGiven = now.Count(letter => letter == then[place]) == 1;
                Assert.True(results[method][place] == then[place] || (isSuccessor && !isStillGiven), story);
            }
        }
    }

    private static string LettersOf(string[] calls, int method) =>
        string.Concat(calls.Where(call => call[0] - '0' == method).Select(call => call[1]));

    /// <summary>What each method returns; null if start-up refuses.</summary>
    private static string[] Start(string woven, string workers, string[] calls)
    {
        try
        {
            var assembly = Built.StartIn($"calls {string.Join(' ', calls)}", woven, workers);
            return [(string)assembly.Call("M0"), (string)assembly.Call("M1"), (string)assembly.Call("M2")];
        }
        catch (TypeInitializationException e) when (e.InnerException is TransformationException failure)
        {
            Assert.All(failure.Problems, problem => Assert.Equal("PLA030", problem.Code));
            return null;
        }
    }
}
