using System.Collections;
using System.Reflection;
using System.Runtime.Loader;
using Moq;

namespace Plastic.Tests.Reuse;

/// <summary>Which advice gets a reused invocation. Advice.cs.txt has the cases, which run as Debug and Release IL.</summary>
public class EscapeTests
{
    private const string Source = """
        public class Subject
        {
            [Mark("twice")] public int Twice(int n) => 2 * n;
            public ValueTask<int> TwiceAsync(int n) => new(2 * n);
        }
        """;

    private static readonly string Advice = File.ReadAllText(
        Path.Combine(Repository.Root, "tests", "Core", "Reuse", "Advice.cs.txt")
    );

    public static TheoryData<string, bool> Keeping => CasesOf("Keeping");

    public static TheoryData<string, bool> Confined => CasesOf("Confined");

    /// <summary>Stands for a call whose argument the advice has read itself.</summary>
    public static IMethodCall CallWith(object argument) => Mock.Of<IMethodCall>(call => call[0] == argument);

    [Theory]
    [MemberData(nameof(Keeping))]
    public void An_invocation_that_advice_keeps_stays_as_it_was(string name, bool release)
    {
        var cases = Load(release);
        var twice = Advise(cases.GetType("Keeping").GetMethod(name).Invoke(null, []));

        twice(1);
        twice(2);

        var kept = (IEnumerable)cases.GetType("Kept").GetField("All").GetValue(null);
        Assert.Equal([1, 2], kept.Cast<Func<IMethodCall>>().Select(get => get()[0]));
    }

    [Theory]
    [MemberData(nameof(Confined))]
    public void Advice_that_does_not_keep_its_invocation_allocates_nothing(string name, bool release)
    {
        var twice = Advise(Load(release).GetType("Confined").GetMethod(name).Invoke(null, []));

        Assert.Equal(6, twice(3));
        Assert.Equal(0, Allocations.Of(() => twice(4)));
    }

    private static Assembly Load(bool release) =>
        new AssemblyLoadContext("advice").LoadFromAssemblyPath(Fixture.Of(Advice, release));

    private static TheoryData<string, bool> CasesOf(string className)
    {
        var cases = new TheoryData<string, bool>();
        foreach (var method in Load(false).GetType(className).GetMethods(BindingFlags.Public | BindingFlags.Static))
        {
            cases.Add(method.Name, false);
            cases.Add(method.Name, true);
        }

        return cases;
    }

    private static Func<int, int> Advise(object advice)
    {
        object subject = Woven.Subject(Source, plasticClass => _ = advice switch
            {
                IMethodAdvice plain => plasticClass.Method("Twice").AddAdvice(plain),
                Action<IMethodInvocation> lambda => plasticClass.Method("Twice").AddAdvice(lambda),
                _ => plasticClass.Method("TwiceAsync").AddAsyncAdvice((Func<IAsyncMethodInvocation, ValueTask>)advice),
            });
        if (advice is not Func<IAsyncMethodInvocation, ValueTask>)
        {
            return subject.GetType().GetMethod("Twice").CreateDelegate<Func<int, int>>(subject);
        }

        var twiceAsync = subject.GetType().GetMethod("TwiceAsync").CreateDelegate<Func<int, ValueTask<int>>>(subject);
        return n =>
        {
            var outer = SynchronizationContext.Current;
            SynchronizationContext.SetSynchronizationContext(null);
            var task = twiceAsync(n);
            SynchronizationContext.SetSynchronizationContext(outer);
            return task.IsCompletedSuccessfully ? task.Result : task.AsTask().Result;
        };
    }
}
