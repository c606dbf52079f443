using System.Reflection;

namespace Plastic.Tests.Api;

public class NoInliningTests
{
    private const string Source = """
        using System.Runtime.CompilerServices;
        public class Subject
        {
            [MethodImpl(MethodImplOptions.NoInlining)]
            public string Trace() => Environment.StackTrace;
        }
        """;

    [Fact]
    public void A_method_with_a_suffix_keeps_the_flag_and_its_frame_and_is_one_call()
    {
        object subject = Woven.Legacy(Source, old =>
            old.ExtendMethod(Woven.Signature("public string Trace()"), "$_ += \"!\";")
        );

        Assert.Equal(["Trace"], NotInlined(subject));
        Assert.Matches(@"(?s)at Subject\.Trace\(\).*!$", (string)((dynamic)subject).Trace());
    }

    [Fact]
    public void A_moved_implementation_with_a_suffix_keeps_the_flag_too()
    {
        object subject = Woven.Subject(Source, plasticClass =>
            plasticClass.Method("Trace").MoveImplementation("Moved").InsertAfter(_ => { })
        );

        Assert.Equal(["Moved", "Trace"], NotInlined(subject));
    }

    private static string[] NotInlined(object subject) =>
        [
            .. subject
                .GetType()
                .GetMethods(Woven.Declared)
                .Where(method => method.MethodImplementationFlags.HasFlag(MethodImplAttributes.NoInlining))
                .Select(method => method.Name)
                .Where(name => !name.StartsWith('$'))
                .Order(),
        ];
}
