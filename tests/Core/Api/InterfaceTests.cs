using System.Collections;

namespace Plastic.Tests.Api;

public class InterfaceTests
{
    private const string Using = "using static Plastic.Tests.Api.InterfaceTests;\n";

    public interface IName
    {
        [Mark("name")]
        string Name();
    }

    public interface IOther
    {
        string Name();
    }

    public interface IOverloads
    {
        int Size(int n);

        int Size(string text);

        int Again() => 1;
    }

    public interface IDefaults : IOverloads
    {
        int IOverloads.Size(int n) => 7;

        abstract int IOverloads.Again();
    }

    [Theory]
    [InlineData("public class Base;", "")]
    [InlineData("public class Base : IName { string IName.Name() => \"base\"; }", "")]
    [InlineData("public class Base : IName { public string Name() => \"base\"; }", "")]
    [InlineData("public class Base;", "string Name() => \"private\"; public string Own() => Name();")]
    public void Each_proxied_interface_reaches_its_own_target(string baseClass, string members)
    {
        var subject = Woven.Subject(
            $"{Using}{baseClass} class Both(string tag) : IName, IOther {{ string IName.Name() => tag + 1; string IOther.Name() => tag + 2; }} public class Subject : Base {{ Both _a = new(\"a\"), _b = new(\"b\"); {members} }}",
            plasticClass =>
                plasticClass
                    .ProxyInterface(typeof(IName), plasticClass.Field("_a"))
                    .ProxyInterface(typeof(IOther), plasticClass.Field("_b"))
        );

        Assert.Equal(
            ["a1", "b2", "private"],
            [((IName)subject).Name(), ((IOther)subject).Name(), members.Length == 0 ? "private" : (string)subject.Own()]
        );
    }

    [Fact]
    public void A_subclass_keeps_its_own_method_when_its_base_gets_a_stub()
    {
        var manager = Woven
            .From("public class Base; public class Subject : Base { public string Name() => \"mine\"; }")
            .AddTransformer(subject => subject.IntroduceInterface(typeof(IName)))
            .Verified();

        Assert.Equal("mine", manager.GetClassInstantiator<IName>("Subject").NewInstance().Name());
    }

    [Fact]
    public void A_loaded_method_finds_its_explicit_implementation()
    {
        IName subject = Woven.Subject(
            Using + "public class Subject : IName { string IName.Name() => \"x\"; }",
            plasticClass =>
                plasticClass
                    .IntroduceMethod(typeof(IName).GetMethod("Name"))
                    .AddAdvice(call => call.ReturnValue = call.Proceed().ReturnValue + "!")
        );
        IEnumerable numbers = PlasticManager
            .CreateBuilder()
            .Create()
            .CreateProxy<IEnumerable<int>>(proxy =>
                proxy
                    .IntroduceMethod(typeof(IEnumerable).GetMethod("GetEnumerator"))
                    .DelegateTo(proxy.IntroduceField("int[]", "target").Inject(new[] { 4 }))
            )
            .NewInstance();

        Assert.Equal("x!", subject.Name());
        Assert.Equal([4], numbers.Cast<object>());
    }

    [Fact]
    public void The_most_derived_interface_decides_which_methods_have_defaults()
    {
        var proxy = PlasticManager.CreateBuilder().Create().CreateProxy<IDefaults>(_ => { }).NewInstance();

        Assert.Equal([7, 0, 0], [proxy.Size(1), proxy.Size("a"), proxy.Again()]);
    }

    [Fact]
    public void A_stub_has_the_attributes_of_the_interfaces_method()
    {
        var proxy = PlasticManager
            .CreateBuilder()
            .Create()
            .CreateProxy<IName>(subject =>
                subject
                    .IntroducedMethods.Single(method => method.HasAttribute<MarkAttribute>())
                    .AddAdvice(call => call.ReturnValue = call.GetAttribute<MarkAttribute>().Text)
            );

        Assert.Equal("name", proxy.NewInstance().Name());
    }
}
