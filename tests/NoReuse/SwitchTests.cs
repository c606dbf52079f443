using Plastic.Tests.Reuse;

namespace Plastic.Tests;

public class SwitchTests
{
    [Fact]
    public void With_reuse_switched_off_each_call_has_a_new_invocation()
    {
        object subject = Woven.Subject("public class Subject { public int One() => 1; }", plasticClass =>
            plasticClass.Method("One").AddAdvice(call => call.Proceed())
        );
        var one = subject.GetType().GetMethod("One").CreateDelegate<Func<int>>(subject);

        Assert.NotEqual(0, Allocations.Of(() => one()));
    }
}
