using Moq;
using Plastic.LegacyApi;

namespace Plastic.Compat.Legacy;

public class OldAdviceTests
{
    [Fact]
    public void Old_advice_runs_whether_or_not_its_class_is_sealed()
    {
        var open = new Mock<IComponentMethodAdvice>();
        open.Setup(advice => advice.Advise(It.IsAny<IComponentMethodInvocation>()))
            .Callback((IComponentMethodInvocation call) => call.OverrideResult(2));

        var subject = Woven.Legacy("public class Subject { public int Run() => 1; }", old =>
        {
            old.Advise(
                Woven.Signature("public int Run()"),
                new OldAdvice(call =>
                {
                    call.Proceed();
                    call.OverrideResult((int)call.Result * 10);
                })
            );
            old.Advise(Woven.Signature("public int Run()"), open.Object);
        });

        Assert.Equal(20, (int)subject.Run());
    }

    [Fact]
    public void A_static_method_has_no_component()
    {
        var count = Woven.Signature("public static int Count()");
        var subject = Woven.Legacy(
            "public class Subject { public static int Count() => 0; public int Run() => Count(); }",
            old =>
            {
                var refusal = Assert.Throws<InvalidOperationException>(() =>
                    old.GetOrCreateMethod(count).AddOperationBefore(Mock.Of<IComponentInstanceOperation>())
                );
                Assert.Contains("Subject.Count() is static, and an operation needs a component", refusal.Message);
                old.Advise(count, new OldAdvice(call => _ = call.Instance));
            }
        );

        Assert.Contains(
            "Subject.Count is static, so the call has no component",
            Assert.Throws<InvalidOperationException>(() => subject.Run()).Message
        );
    }
}
