namespace Plastic.Build.Tests;

/// <summary>Projects/Hello without weaving: on purpose, and by mistake.</summary>
public class SwitchTests
{
    private const string BuildPackage = """<PackageReference Include="Plastic.Build" Version="$(PlasticVersion)" />""";

    private readonly string _project = Path.Combine(Fixture.NewFolder(), "it's (here)");

    public SwitchTests() => Paths.CopySources(Feed.NewProjects(), _project);

    private string Hello => Path.Combine(_project, "Hello");

    [Fact]
    public void Turning_the_switch_takes_effect_without_a_clean()
    {
        File.AppendAllText(
            Path.Combine(Hello, "Program.cs"),
            """
            var services = new Microsoft.Extensions.DependencyInjection.ServiceCollection().AddTransformed<Hello.Parts.Greeter>();
            Console.WriteLine(services[^1].ImplementationType?.Name ?? "factory");
            """
        );

        Assert.Equal("new(old(hello world)) factory", BuildAndRun());
        Assert.Equal("hello world Greeter", BuildAndRun("-p:PlasticWeave=false"));
        Assert.Equal("new(old(hello world)) factory", BuildAndRun());
    }

    [Fact]
    public void A_module_without_the_build_step_is_a_warning_that_can_be_turned_off()
    {
        Feed.Edit(Path.Combine(Hello, "Hello.csproj"), BuildPackage, "");

        var lines = Feed.Dotnet(Hello, "build").Succeeds();

        Assert.Contains(lines, line => line.Contains("Program.cs : warning PLA106") && line.Contains("Plastic.Build"));
        Assert.Contains("    1 Warning(s)", lines);
        Assert.Contains("    0 Warning(s)", Feed.Dotnet(Hello, "build", "--no-restore", "-p:NoWarn=PLA106").Succeeds());

        Feed.Edit(
            Path.Combine(Hello, "Program.cs"),
            "[assembly: PlasticModule(typeof(Hello.Setup))]",
            "_ = typeof(PlasticModuleAttribute).Name;"
        );
        Assert.Contains("    0 Warning(s)", Feed.Dotnet(Hello, "build", "--no-restore").Succeeds());
    }

    private string BuildAndRun(params string[] options)
    {
        Feed.Dotnet(Hello, ["build", "-warnaserror", .. options]).Succeeds();
        var lines = Command.Run(Path.Combine(Hello, "bin", "Debug", "net10.0", "Hello.dll"));
        return $"{lines[0]} {lines[^1]}";
    }
}
