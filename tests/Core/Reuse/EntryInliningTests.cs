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

        var alone = subject.GetType().GetMethods(Woven.Declared).Where(IsCompiledAlone);
        Assert.Equal(["Direct", "ThroughHelper", "IPart.Explicit", "InLambda"], alone.Select(method => method.Name));
    }

    [Fact]
    public void A_method_with_long_advice_is_compiled_alone()
    {
        const string Methods = "public class Subject { public int Short(int n) => n; public int Long(int n) => n; }";
        var subject = Woven.Subject(Methods, plasticClass =>
        {
            plasticClass.Method("Short").AddAdvice(call => call.Proceed());
            plasticClass
                .Method("Long")
                .AddAdvice(call =>
                {
                    call.SetParameter(0, call.GetParameter<int>(0) + 1);
                    call.Proceed();
                    call.SetReturnValue(call.GetReturnValue<int>() * call.GetParameter<int>(0));
                });
        });

        Type type = subject.GetType();
        Assert.Equal(9, subject.Long(2));
        Assert.True(IsCompiledAlone(type.GetMethod("Long")));
        Assert.False(IsCompiledAlone(type.GetMethod("Short")));
    }

    private static bool IsCompiledAlone(MethodInfo method) =>
        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.NoInlining);
}
