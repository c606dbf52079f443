namespace Plastic.Tests.Reuse;

/// <summary>Values that stay on the caller's stack, with each kind of invocation.</summary>
public class ByReferenceTests
{
    private const string Source = """
        public class Subject
        {
            public string Pair() { int first = -1, second = -1; Split(out first, out second); return first + " " + second; }
            void Split(out int first, out int second) { first = 1; second = 2; }

            public string Deep() { var total = 0; return Sum([1, 2, 3], ref total).Length + " " + total; }
            ReadOnlySpan<int> Sum(ReadOnlySpan<int> items, ref int total)
            {
                if (items.IsEmpty) { GC.Collect(); return items; }
                total += items[0];
                Sum(items[1..], ref total);
                return items;
            }

            public int Failed() { var count = 0; try { Fail(ref count); } catch (FormatException) { count += 10; } return count; }
            void Fail(ref int count) { count++; throw new FormatException(); }
        }
        """;

    [Fact]
    public void Small_advice_passes_references_spans_and_exceptions_through()
    {
        var subject = AdviseWith(new Gate { IsOpen = true });

        Assert.Equal("1 2", subject.Pair());
        Assert.Equal("3 6", subject.Deep());
        Assert.Equal(11, subject.Failed());
    }

    [Fact]
    public void Small_advice_that_does_not_proceed_gives_the_defaults()
    {
        var gate = new Gate { IsOpen = true };
        var subject = AdviseWith(gate);
        subject.Pair();

        gate.IsOpen = false;

        Assert.Equal("0 0", subject.Pair());
        Assert.Equal("0 0", subject.Deep());
    }

    [Fact]
    public void An_out_argument_that_advice_set_in_an_earlier_call_gets_its_default()
    {
        var toSet = new Queue<int>([0, 1, -1]);
        var subject = Woven.Subject(Source, plasticClass => plasticClass
                .Method("Split")
                .AddAdvice(call =>
                {
                    if (toSet.Dequeue() is >= 0 and var index)
                    {
                        call.SetParameter(index, 7);
                    }
                }));

        Assert.Equal("7 0", subject.Pair());
        Assert.Equal("0 7", subject.Pair());
        Assert.Equal("0 0", subject.Pair());
    }

    [Theory]
    [InlineData(
        "ref readonly int Give(in int x) => ref x;",
        "ref readonly var a = ref Give(1); ref readonly var b = ref Give(2);",
        "a, b"
    )]
    [InlineData("ReadOnlySpan<int> Give(in int x) => new(in x);", "var a = Give(1); var b = Give(2);", "a[0], b[0]")]
    [InlineData(
        "void Give(in int x, out ReadOnlySpan<int> s) => s = new(in x);",
        "Give(1, out var a); Give(2, out var b);",
        "a[0], b[0]"
    )]
    public void A_reference_to_an_in_argument_that_advice_set_stays_valid(string method, string calls, string values)
    {
        var source = $$"""
            public class Subject { {{method}} public string Run() { {{calls}} GC.Collect(); return string.Join(' ', {{values}}); } }
            """;
        var subject = Woven.Subject(source, plasticClass => plasticClass
                .Method("Give")
                .AddAdvice(call =>
                {
                    call.SetParameter(0, call.GetParameter<int>(0) + 100);
                    call.Proceed();
                }));

        Assert.Equal("101 102", subject.Run());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Advice_that_keeps_its_invocation_and_uses_a_null_reference_fails_and_does_not_hang(int use)
    {
        const string WithNull = """
            public class Subject
            {
                void Take(ref int x) { }
                public void Run() => Take(ref System.Runtime.CompilerServices.Unsafe.NullRef<int>());
            }
            """;
        Action<IMethodInvocation>[] uses =
        [
            call => _ = call[0],
            call => call[0] = 1,
            call => call.GetParameter<int>(0),
            call => call.SetParameter(0, 1),
        ];
        var subject = Woven.Subject(WithNull, plasticClass =>
            plasticClass.Method("Take").AddAdvice(call => uses[use](call))
        );

        var run = Task.Run(() =>
        {
            subject.Run();
        });

        await Assert.ThrowsAsync<NullReferenceException>(() => run.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    private static dynamic AdviseWith(IMethodAdvice advice) => Woven.Subject(Source, plasticClass =>
        {
            plasticClass.Method("Split").AddAdvice(advice);
            plasticClass.Method("Sum").AddAdvice(advice);
            plasticClass.Method("Fail").AddAdvice(advice);
        });

    private sealed class Gate : IMethodAdvice
    {
        public bool IsOpen { get; set; }

        public void Advise(IMethodInvocation invocation)
        {
            if (IsOpen)
            {
                invocation.Proceed();
            }
        }
    }
}
