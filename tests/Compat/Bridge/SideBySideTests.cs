using CsCheck;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Plastic.Compat.Bridge;

public class SideBySideTests
{
    private const string Source = "public class Subject { int _count; public int Count() => _count; }";

    private static readonly TransformMethodSignature Count = Woven.Signature("public int Count()");

    [Theory]
    [InlineData("before:Extend")]
    [InlineData("after:Extend")]
    public void An_extended_method_reads_a_field_that_another_worker_replaced_and_removed(string order)
    {
        var manager = Woven
            .From(Source)
            .Old("Extend", "Subject", old => old.ExtendMethod(Count, "return $_ + 1;"))
            .Old(
                "Remove",
                "Subject",
                old =>
                {
                    old.ReplaceReadAccess("_count", "ReadCount");
                    old.AddMethod(Woven.Signature("private int ReadCount()"), "return 0;");
                    old.RemoveField("_count");
                },
                order
            )
            .Verified();

        Assert.Equal(1, manager.New("Subject").Count());
        Assert.Null(manager.Assemblies[0].GetType("Subject").GetField("_count", Woven.Declared));
    }

    [Theory]
    [InlineData("before:New")]
    [InlineData("after:New")]
    public void Old_text_sees_a_new_conduit_and_new_advice_wraps_it(string order)
    {
        var subject = Woven
            .From(Source)
            .AddWorker("New", (plasticClass, _, _) =>
            {
                plasticClass.Field("_count").SetConduit<int>((_, _) => 7, (_, _, _) => { });
                plasticClass
                    .Method("Count")
                    .AddAdvice(call => call.SetReturnValue(-call.Proceed().GetReturnValue<int>()));
            })
            .Old("Old", "Subject", old => old.ExtendExistingMethod(Count, "$_ *= _count;"), order)
            .Verified()
            .New("Subject");

        Assert.Equal(-49, subject.Count());
    }

    [Fact]
    public void Claims_and_names_are_shared_by_both_generations()
    {
        var names = new List<string>();
        var builder = Woven
            .From(Source)
            .Old("Old", "Subject", old =>
            {
                old.ClaimField("_count", "old tag");
                old.ClaimField("_count", "old tag");
                names.AddRange([old.NewMemberName("x"), old.AddField(Modifiers.Private, "int", "x")]);
            })
            .AddWorker("New", (plasticClass, support, model) =>
            {
                names.AddRange([
                    plasticClass.IntroduceField("int", "x").Name,
                    new BridgeClassTransformation(plasticClass, support, model).NewMemberName("x"),
                ]);
                plasticClass.Field("_count").Claim("new tag");
            });

        Assert.Contains(
            "cannot be claimed by 'new tag': it is already claimed by 'old tag'",
            Assert.Throws<TransformationException>(builder.Create).Message
        );
        Assert.Equal(["x", "x_0", "x_1", "x_2"], names);
    }

    [Fact]
    public void Random_steps_from_old_and_new_workers_run_in_the_stated_order()
    {
        const int Classes = 120;
        var random = new PCG(1, 1834);
        var scripts = Enumerable
            .Range(0, Classes)
            .Select(_ => Gen.Select(Gen.Enum<Step>(), Gen.Bool).Array[0, 7].Generate(random, null, out var _))
            .ToList();
        var builder = Woven.From(
            "public struct Log { public static string Text; public static void Add(string s) => Text += s + ' '; }"
                + string.Concat(
                    Enumerable
                        .Range(0, Classes)
                        .Select(i =>
                            $"public class C{i} {{ int _f = 0; int Go(int n) {{ Log.Add(\"body\" + _f); return n == 0 ? throw new FormatException() : n; }}"
                            + " public string Run(int n) { Log.Text = null; try { var r = Go(n); return Log.Text + r; } catch (FormatException) { return Log.Text + \"threw\"; } } }"
                        )
                )
        );
        System.Reflection.MethodInfo log = null;
        for (var position = 0; position < 7; position++)
        {
            var i = position;
            builder.AddWorker($"W{i}", (plasticClass, support, model) =>
            {
                var script = scripts[int.Parse(plasticClass.ClassName[1..], null)];
                if (
                    i < script.Length
                    && (script[i].Item1 != Step.Field || !script[..i].Any(step => step.Item1 == Step.Field))
                )
                {
                    Apply(
                        script[i].Item1,
                        $"{i}",
                        plasticClass,
                        script[i].Item2 ? new BridgeClassTransformation(plasticClass, support, model) : null,
                        text => log.Invoke(null, [text])
                    );
                }
            });
        }

        var manager = builder.Verified();
        log = manager.Assemblies[0].GetType("Log").GetMethod("Add");

        Assert.All(scripts, (script, i) =>
            Assert.All([0, 1, -1], n =>
                Assert.Equal(Model([.. script.Select(step => step.Item1)], n), manager.New($"C{i}").Run(n))
            )
        );
    }

    private static void Apply(
        Step step,
        string tag,
        IPlasticClass plasticClass,
        BridgeClassTransformation old,
        Action<string> log
    )
    {
        var (signature, method) = (Woven.Signature("private int Go(int)"), plasticClass.Method("Go"));
        IInstructionBuilder Log(IInstructionBuilder builder) =>
            builder.LoadConstant(tag).InvokeStatic("Log", "Add", "string");
        void Around(Action proceed)
        {
            log(tag + "in");
            proceed();
            log(tag + "out");
        }

        Action apply = (step, old is not null) switch
        {
            (Step.Prefix, true) => () => old.PrefixMethod(signature, $"Log.Add(\"{tag}\"); if ($1 < 0) return 50;"),
            (Step.Prefix, false) => () =>
                method.InsertBefore(b =>
                    Log(b)
                        .LoadArgument(0)
                        .LoadConstant(0)
                        .When(Condition.LessThan, _ => b.LoadConstant(50).ReturnResult())
                ),
            (Step.Suffix, true) => () => old.ExtendMethod(signature, $"Log.Add(\"{tag}\"); $_ *= 2;"),
            (Step.Suffix, false) => () => method.InsertAfter(b => Log(b).LoadConstant(2).Multiply()),
            (Step.Catch, true) => () => old.AddCatch(signature, "FormatException", $"Log.Add(\"{tag}\"); return 3;"),
            (Step.Catch, false) => () =>
                method.AddCatch(typeof(FormatException), b => Log(b).LoadConstant(3).ReturnResult()),
            (Step.Advice, true) => () => old.Advise(signature, new OldAdvice(call => Around(call.Proceed))),
            (Step.Advice, false) => () => method.AddAdvice(call => Around(() => call.Proceed())),
            (_, true) => (() => old.AddMethod(Woven.Signature("private int Read()"), "return _f + 9;"))
                + new Action(() => old.ReplaceReadAccess("_f", "Read")),
            _ => () => plasticClass.Field("_f").SetConduit<int>((_, _) => 9, (_, _, _) => { }),
        };
        apply();
    }

    /// <summary>Each prefix, suffix or catch wraps the method as it stands; all advice wraps all of them, first added outermost. Null is a throw.</summary>
    private static string Model(Step[] steps, int n)
    {
        var log = "";
        int? Logged(string text, Func<int?> next)
        {
            log += text + " ";
            return next();
        }

        Func<int?> run = () => Logged(steps.Contains(Step.Field) ? "body9" : "body0", () => n == 0 ? null : n);
        foreach (
            var (i, step) in steps
                .Index()
                .Where(step => step.Item != Step.Advice)
                .Concat(steps.Index().Where(step => step.Item == Step.Advice).Reverse())
        )
        {
            var inner = run;
            run = step switch
            {
                Step.Prefix => () => Logged($"{i}", () => n < 0 ? 50 : inner()),
                Step.Suffix => () => inner() is { } result ? Logged($"{i}", () => result * 2) : null,
                Step.Catch => () => inner() ?? Logged($"{i}", () => 3),
                Step.Advice => () => Logged($"{i}in", inner) is { } result ? Logged($"{i}out", () => result) : null,
                _ => inner,
            };
        }

        var outcome = run();
        return log + (outcome is null ? "threw" : $"{outcome}");
    }

    private enum Step
    {
        Prefix,
        Suffix,
        Catch,
        Advice,
        Field,
    }
}
