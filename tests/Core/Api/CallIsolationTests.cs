using System.Runtime.CompilerServices;

namespace Plastic.Tests.Api;

/// <summary>No call sees or keeps anything of another, whether or not their invocation is the same object.</summary>
public class CallIsolationTests
{
    private const string Source = """
        public class Subject
        {
            public int Sum(int n) => n == 0 ? 0 : n + Sum(n - 1);
            public object Echo(object value) => value is int[] ? throw new FormatException() : value;
            [Throws(typeof(FormatException))] public int Parse(string text) => int.Parse(text);
            public int Scoped(in int step, out int set) => set = step;
            public string CallScoped(int step) { var set = 9; return $"{Scoped(in step, out set)} {set} {step}"; }
            public async Task<object> Later(Task gate, object value) { await gate.ConfigureAwait(false); return value; }
            public Task<object> Sooner(object value) => value is int[] ? throw new FormatException() : Task.FromResult(value);
        }
        """;

    [Fact]
    public void Each_level_of_a_deep_recursion_has_its_own_arguments_on_every_thread()
    {
        var subject = Advise("Sum", call =>
        {
            var before = call.GetParameter<int>(0);
            call.Proceed();
            call.SetReturnValue(call.GetReturnValue<int>() + call.GetParameter<int>(0) - before + 1);
        });

        Parallel.For(0, 400, n => Assert.Equal((n * (n + 1) / 2) + n + 1, (int)subject.Sum(n)));
    }

    [Fact]
    public void A_call_that_does_not_proceed_sees_no_earlier_result_or_held_exception()
    {
        var subject = Advise("Parse", call =>
        {
            if (call.GetParameter<string>(0) != "skip")
            {
                call.Proceed();
            }
        });

        Assert.Equal<object>([5, 0], [subject.Parse("5"), subject.Parse("skip")]);
        Assert.Throws<FormatException>(() => subject.Parse("x"));
        Assert.Equal(0, subject.Parse("skip"));
    }

    [Fact]
    public void What_advice_did_to_in_and_out_arguments_ends_with_the_call()
    {
        var subject = Advise("Scoped", call =>
        {
            switch (call.GetParameter<int>(0))
            {
                case 1:
                    call.SetParameter(0, 5);
                    call.Proceed();
                    break;
                case 2:
                    call.Proceed();
                    break;
                case 3:
                    call.SetParameter(1, 7);
                    break;
            }
        });

        string[] seen = [.. Enumerable.Range(1, 4).Select(step => (string)subject.CallScoped(step))];
        Assert.Equal(["5 5 1", "2 2 2", "0 7 3", "0 0 4"], seen);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_instance_survives_a_collection_that_moves_it_during_the_advice(bool release)
    {
        const string Counting = """
            public class Subject
            {
                int _count = 40;
                public int Plain() => ++_count;
                public int Scoped(out int count) => count = ++_count;
                public static int Run() => new Subject().Plain() + new Subject().Scoped(out var count) + count;
            }
            """;
        void Collect(IMethodInvocation call)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
            Assert.Equal("Subject", call.Proceed().Instance.GetType().Name);
        }

        object subject = Woven.Subject(
            Counting,
            plasticClass => plasticClass.Methods.ToList().ForEach(method => method.AddAdvice(Collect)),
            release
        );

        Assert.Equal(123, subject.GetType().GetMethod("Run").Invoke(null, []));
    }

    [Fact]
    public void A_filter_may_call_the_method_whose_exception_it_is_judging()
    {
        var seen = new List<object>();
        var subject = Advise("Echo", call =>
        {
            try
            {
                call.Proceed();
            }
            finally
            {
                seen.Add(call[0]);
            }
        });
        int[] bad = [];

        try
        {
            subject.Echo(bad);
        }
        catch (FormatException) when (subject.Echo("inner") is "inner")
        {
            seen.Add("caught");
        }

        Assert.Equal(["inner", bad, "caught"], seen);
    }

    [Theory]
    [InlineData("Echo", false)]
    [InlineData("Echo", true)]
    [InlineData("Sooner", false)]
    [InlineData("Sooner", true)]
    [InlineData("Later", false)]
    [InlineData("Later", true)]
    public void A_call_that_has_ended_keeps_neither_its_argument_nor_its_instance_alive(string name, bool fails)
    {
        var manager = Woven
            .From(Source)
            .For("Subject", plasticClass =>
            {
                plasticClass.Method("Echo").AddAdvice(call => call.Proceed());
                plasticClass.Method("Sooner").AddAsyncAdvice(call => call.ProceedAsync());
                plasticClass
                    .Method("Later")
                    .AddAsyncAdvice(async call => await call.ProceedAsync().ConfigureAwait(false));
            })
            .Verified();

        var references = CallOnce(manager, name, fails);
        GC.Collect();

        Assert.All(references, reference => Assert.False(reference.IsAlive));
    }

    [Fact]
    public async Task Pending_calls_that_end_in_any_order_on_other_threads_keep_their_own_values()
    {
        var subject = Woven.Subject(Source, plasticClass => plasticClass
                .Method("Later")
                .AddAsyncAdvice(async call =>
                {
                    await call.ProceedAsync().ConfigureAwait(false);
                    call.ReturnValue = $"{call[1]} {call.ReturnValue}";
                }));
        var random = new Random(1);

        for (var round = 0; round < 5; round++)
        {
            var gates = Enumerable.Range(0, 100).Select(_ => new TaskCompletionSource()).ToArray();
            var calls = gates.Select((gate, i) => (Task<object>)subject.Later(gate.Task, i)).ToArray();
            random.Shuffle(gates);
            Parallel.ForEach(gates, gate => gate.SetResult());

            Assert.Equal(Enumerable.Range(0, 100).Select(i => $"{i} {i}"), await Task.WhenAll(calls));
        }
    }

    [Fact]
    public async Task A_failure_that_advice_did_not_await_does_not_reach_a_later_call()
    {
        var subject = Woven.Subject(
            Source.Replace("public async Task", "[Throws(typeof(FormatException))] public async Task"),
            plasticClass =>
                plasticClass
                    .Method("Later")
                    .AddAsyncAdvice(async call =>
                    {
                        var proceeding = call.ProceedAsync().AsTask();
                        if (call[1] is Task pause)
                        {
                            await proceeding.ConfigureAwait(false);
                            await pause.ConfigureAwait(false);
                        }
                    })
        );
        var first = new TaskCompletionSource();
        var pause = new TaskCompletionSource();

        await Task.Run(async () =>
        {
            await subject.Later(first.Task, "left behind");
            Task<object> second = subject.Later(Task.CompletedTask, pause.Task);
            first.SetException(new FormatException());
            pause.SetResult();

            Assert.Same(pause.Task, await second);
        });
    }

    [Fact]
    public void A_stack_trace_has_the_line_of_the_advice_and_no_frame_of_Plastic()
    {
        var line = 0;
        var subject = Advise("Parse", call => Proceed(call, out line));

        var trace = Assert.Throws<ArgumentNullException>(() => subject.Parse(null)).StackTrace;

        Assert.Contains($"CallIsolationTests.cs:line {line}", trace);
        Assert.DoesNotMatch(@"Plastic\.Runtime|Call\$|Shape", trace);
    }

    private static void Proceed(IMethodInvocation call, out int line)
    {
        line = NextLine();
        call.Proceed();
    }

    private static int NextLine([CallerLineNumber] int line = 0) => line + 1;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference[] CallOnce(PlasticManager manager, string name, bool fails)
    {
        object subject = manager.New("Subject");
        var argument = fails ? new int[1] : new object();
        var gate = new TaskCompletionSource();
        var outer = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);

        var failure = Record.Exception(() =>
        {
            var result = subject
                .GetType()
                .GetMethod(name)
                .Invoke(subject, name == "Later" ? [gate.Task, argument] : [argument]);
            _ = fails ? gate.TrySetCanceled() : gate.TrySetResult();
            (result as Task)?.Wait();
        });

        SynchronizationContext.SetSynchronizationContext(outer);
        Assert.Equal(fails, failure is not null);
        return [new WeakReference(subject), new WeakReference(argument)];
    }

    private static dynamic Advise(string method, Action<IMethodInvocation> advice) =>
        Woven.Subject(Source, plasticClass => plasticClass.Method(method).AddAdvice(advice));
}
