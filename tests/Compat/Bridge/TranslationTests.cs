using Moq;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Compat.Bridge;

/// <summary>Which Plastic calls the bridge makes for a legacy call.</summary>
public class TranslationTests
{
    private static readonly TransformMethodSignature Add = Woven.Signature("public int Add(int,java.lang.String)");

    private readonly Mock<IPlasticClass> _class = new();
    private readonly Mock<IPlasticField> _field = new();
    private readonly Mock<IPlasticMethod> _method = new();
    private readonly Mock<ITransformationSupport> _support = new();
    private readonly BridgeClassTransformation _bridge;

    public TranslationTests()
    {
        _field.Setup(field => field.Name).Returns("_count");
        _class.Setup(mock => mock.AllFields).Returns([_field.Object]);
        _class
            .Setup(mock => mock.FindMethod(new MethodDescription("int", "Add", "int", "string")))
            .Returns(_method.Object);
        _class.Setup(mock => mock.IntroduceMethod(It.IsAny<MethodDescription>())).Returns(_method.Object);
        _class.SetReturnsDefault(_field.Object);
        _method.SetReturnsDefault(_method.Object);
        _bridge = new BridgeClassTransformation(_class.Object, _support.Object, Mock.Of<IMutableComponentModel>());
    }

    [Fact]
    public void Replacing_access_makes_a_conduit_of_methods()
    {
        _bridge.ReplaceReadAccess("_count", "Read");
        _bridge.ReplaceWriteAccess("_count", "Write");
        _bridge.RemoveField("_count");

        _field.Verify(field => field.ReplaceReads("Read"));
        _field.Verify(field => field.ReplaceWrites("Write"));
        _field.Verify(field => field.Remove());
    }

    [Fact]
    public void ReplaceAccess_sets_a_conduit_that_passes_values_to_the_old_one()
    {
        var old = new Mock<IFieldValueConduit>();
        _field
            .Setup(field => field.SetConduit(It.IsAny<IFieldConduit<object>>()))
            .Callback((IFieldConduit<object> conduit) => conduit.Set(this, null, 5));

        _bridge.GetField("_count").ReplaceAccess(old.Object);
        _bridge.GetField("_count").ReplaceAccess(Mock.Of<IComponentValueProvider<IFieldValueConduit>>());

        old.Verify(conduit => conduit.Set(5));
        _field.Verify(field => field.SetComputedConduit(It.IsAny<Func<IInstanceContext, IFieldConduit<object>>>()));
    }

    [Fact]
    public void An_injected_field_is_introduced_once_for_equal_values()
    {
        _bridge.AddInjectedField(typeof(string), "text", "a");
        new BridgeClassTransformation(
            _class.Object,
            _support.Object,
            Mock.Of<IMutableComponentModel>()
        ).AddInjectedField(typeof(string), "other", "a");

        _class.Verify(
            mock => mock.IntroduceField(It.IsAny<TypeName>(), It.IsAny<string>(), Modifiers.Protected),
            Times.Once
        );
        _field.Verify(field => field.Inject("a"), Times.Once);
    }

    [Theory]
    [InlineData("Prefix", SourceRole.Before, true)]
    [InlineData("Extend", SourceRole.After, false)]
    [InlineData("ExtendExisting", SourceRole.After, true)]
    [InlineData("Catch", SourceRole.Catch, true)]
    [InlineData("Add", SourceRole.Implementation, false)]
    [InlineData("Replace", SourceRole.Implementation, false)]
    public void Text_becomes_source_in_its_role(string call, SourceRole role, bool intercepts)
    {
        Action<TransformMethodSignature, string> act = call switch
        {
            "Prefix" => _bridge.PrefixMethod,
            "Extend" => _bridge.ExtendMethod,
            "ExtendExisting" => _bridge.ExtendExistingMethod,
            "Add" => _bridge.AddMethod,
            "Catch" => (signature, text) => _bridge.AddCatch(signature, "java.lang.Throwable", text),
            _ => (signature, text) => _bridge.ReplaceMethod(signature, "Old", text),
        };

        act(Add, "text");

        _method.Verify(method =>
            method.AddSource(
                It.Is<SourceBody>(body =>
                    body.Text == "text"
                    && body.Role == role
                    && body.InterceptsFields == intercepts
                    && body.ExceptionType == (call == "Catch" ? "System.Exception" : null)
                )
            )
        );
        _method.Verify(method => method.MoveImplementation("Old"), call == "Replace" ? Times.Once : Times.Never);
        _method.VerifyNoOtherCalls();
    }

    [Fact]
    public void Old_advice_becomes_around_advice()
    {
        var invocation = new Mock<IMethodInvocation>();
        _method
            .Setup(method => method.AddAdvice(It.IsAny<IMethodAdvice>()))
            .Callback((IMethodAdvice advice) => advice.Advise(invocation.Object));

        _bridge.Advise(
            Add,
            new OldAdvice(call =>
            {
                call.Proceed();
                call.OverrideResult(3);
            })
        );

        invocation.Verify(call => call.Proceed());
        invocation.VerifySet(call => call.ReturnValue = 3);
    }
}
