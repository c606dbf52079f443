using Plastic.LegacyApi;

namespace Plastic.Tests.Reuse;

/// <summary>Every kind of method and advice takes a spare invocation, and so allocates nothing.</summary>
public class SpareTests
{
    private const string Source = """
        public class Subject
        {
            int[] _cells = [7];
            public int Run() => Depth(60) + Generic("a").Length + Generic(1) + Out(out var n) + n + Span(_cells) + Cell() + Static() + Declares();
            [Mark("deep")] int Depth(int n) => n == 0 ? 0 : 1 + Depth(n - 1);
            T Generic<T>(T value) => value;
            int Out(out int n) => n = 1;
            int Span(ReadOnlySpan<int> items) => items[0];
            ref int Cell() => ref _cells[0];
            static int Static() => 1;
            [Throws(typeof(FormatException))] int Declares() => 1;
        }
        """;

    [Fact]
    public void Lambdas_and_observers_allocate_nothing_on_any_method_or_in_a_recursion()
    {
        var ended = 0;
        Action<Exception> end = _ => ended++;
        object subject = Woven.Subject(Source, plasticClass =>
        {
            foreach (var method in plasticClass.Methods.Concat(plasticClass.StaticMethods))
            {
                method.AddAdvice(call => call.Proceed()).AddObserver(_ => end);
            }
        });
        var run = RunOf(subject);

        Assert.Equal(80, run());
        Assert.Equal(69, ended);
        Assert.Equal(0, Allocations.Of(() => run()));
    }

    [Fact]
    public void Advice_that_only_proceeds_allocates_nothing_where_a_reference_to_an_in_argument_is_returned()
    {
        const string Picking = """
            public class Subject { public int Run() => Pick(5); ref readonly int Pick(in int x) => ref x; }
            """;
        object subject = Woven.Subject(Picking, plasticClass =>
            plasticClass.Method("Pick").AddAdvice(call => call.Proceed())
        );
        var run = RunOf(subject);

        Assert.Equal(5, run());
        Assert.Equal(0, Allocations.Of(() => run()));
    }

    [Fact]
    public void Old_advice_allocates_nothing()
    {
        var advice = new OldAdvice();
        object subject = Woven.Legacy(Source, old =>
            old.MatchMethods(method => method.Name == "Depth")[0].AddAdvice(advice)
        );
        var run = RunOf(subject);

        Assert.Equal(80, run());
        Assert.Equal(61, advice.Calls);
        Assert.Equal(0, Allocations.Of(() => run()));
    }

    private static Func<int> RunOf(object subject) =>
        subject.GetType().GetMethod("Run").CreateDelegate<Func<int>>(subject);

    private sealed class OldAdvice : IComponentMethodAdvice
    {
        public int Calls { get; private set; }

        public void Advise(IComponentMethodInvocation invocation)
        {
            var isDepth =
                invocation.MethodName == "Depth"
                && invocation.Instance is not null
                && invocation.GetParameterType(0) == typeof(int)
                && invocation.GetMethodAnnotation<MarkAttribute>().Text == "deep";
            invocation.Proceed();
            Calls += isDepth && invocation.GetThrown<Exception>() is null ? 1 : 0;
        }
    }
}
