using System.Reflection;

namespace Plastic.Tests.Reuse;

public class EntryInliningTests
{
    private const string Source = """
        public interface IPart { int Explicit(); }
        public struct Helper { public static int Pass(Subject subject) => subject.ThroughHelper(); }
        public class Subject : IPart
        {
            public int Outermost() => Direct() + Helper.Pass(this) + ((IPart)this).Explicit() + new Func<int>(() => InLambda())();
            int Direct() => 1;
            internal int ThroughHelper() => 1;
            int IPart.Explicit() => 1;
            int InLambda() => 1;
        }
        """;

    [Fact]
    public void Only_a_method_that_advised_code_may_reach_is_compiled_alone()
    {
        object subject = Woven.Subject(Source, plasticClass =>
        {
            foreach (var method in plasticClass.Methods)
            {
                method.AddAdvice(call => call.Proceed());
            }
        });

        var alone = subject
            .GetType()
            .GetMethods(Woven.Declared)
            .Where(method => method.MethodImplementationFlags.HasFlag(MethodImplAttributes.NoInlining));
        Assert.Equal(["Direct", "ThroughHelper", "IPart.Explicit", "InLambda"], alone.Select(method => method.Name));
    }
}
