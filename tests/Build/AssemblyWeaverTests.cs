using Mono.Cecil;
using Plastic.Extensibility;

namespace Plastic.Build.Tests;

public class AssemblyWeaverTests
{
    private const string Plain = "namespace Parts { public class Subject { public int One() => 1; } }";

    private static readonly string Advised = Built.Source(
        """type.Method("One").AddAdvice(call => call.ReturnValue = 11);""",
        "public int One() => 1;"
    );

    [Fact]
    public void The_plan_of_a_woven_assembly_can_be_read_back()
    {
        var result = AssemblyWeaver.Weave(new WeaveRequest(Fixture.Of(Advised)));

        Assert.Equal(
            ["Parts.Subject Work (new): AddAdvice One()"],
            result.Plan.Select(entry => $"{entry.ClassName} {entry}")
        );
        Assert.Equal(
            result.Plan.Select(entry => entry.ToString()),
            AssemblyWeaver.ReadPlan(Built.Save(result)).Select(entry => entry.ToString())
        );
        Assert.Null(AssemblyWeaver.ReadPlan(Fixture.Of(Advised)));
    }

    [Fact]
    public void A_module_may_come_from_a_file_that_the_target_does_not_reference()
    {
        var module = Fixture.Compile(
            Advised.Replace("namespace Parts", "namespace Unused", StringComparison.Ordinal),
            "Modules"
        );

        var path = Built.Save(AssemblyWeaver.Weave(new WeaveRequest(Fixture.Of(Plain)) { ModuleFiles = [module] }));

        Assert.Equal(11, Built.Start(path, module).Call("One"));
    }

    [Theory]
    [InlineData(TargetArchitecture.AMD64, ModuleAttributes.ILOnly)]
    [InlineData(TargetArchitecture.ARM64, ModuleAttributes.ILOnly)]
    [InlineData(TargetArchitecture.I386, ModuleAttributes.ILOnly | ModuleAttributes.Required32Bit)]
    public void An_assembly_for_any_processor_is_woven_and_keeps_its_processor(
        TargetArchitecture processor,
        ModuleAttributes flags
    )
    {
        var path = Path.Combine(Fixture.NewFolder(), "Fixture.dll");
        using var compiled = ModuleDefinition.ReadModule(Fixture.Of(Advised));
        (compiled.Architecture, compiled.Attributes) = (processor, flags);
        compiled.Write(path);

        var result = AssemblyWeaver.Weave(new WeaveRequest(path));

        using var woven = ModuleDefinition.ReadModule(Built.Save(result));
        Assert.Equal((processor, flags), (woven.Architecture, woven.Attributes));
        Assert.Equal("AddAdvice", Assert.Single(result.Plan).Operation);
    }

    [Fact]
    public void An_assembly_without_a_module_is_refused()
    {
        var problem = Problem(new WeaveRequest(Fixture.Of(Plain)));

        Assert.Equal("PLA008", problem.Code);
        Assert.Contains("[assembly: PlasticModule(", problem.Remedy);
    }

    [Fact]
    public void A_module_that_throws_is_named()
    {
        var problem = Problem(
            new WeaveRequest(Fixture.Of(Built.Source("", "", """throw new FormatException("no settings");""")))
        );

        Assert.Equal(("PLA008", "Setup"), (problem.Code, problem.ClassName));
        Assert.Contains("no settings", problem.Cause);
    }

    [Fact]
    public void A_woven_assembly_is_not_woven_again()
    {
        var problem = Problem(new WeaveRequest(Built.Weave(Advised)));

        Assert.Equal("PLA004", problem.Code);
        Assert.Contains("is already woven", problem.Cause);
    }

    [Fact]
    public void A_missing_key_file_is_named()
    {
        var problem = Problem(
            new WeaveRequest(Fixture.Of(Advised)) { KeyFile = Path.Combine(Fixture.NewFolder(), "lost.snk") }
        );

        Assert.Equal("PLA001", problem.Code);
        Assert.Contains("lost.snk", problem.Cause);
    }

    private static TransformationProblem Problem(WeaveRequest request) =>
        Assert.Single(Assert.Throws<TransformationException>(() => AssemblyWeaver.Weave(request)).Problems);
}
