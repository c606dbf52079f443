namespace Plastic.Build.Tests;

/// <summary>Projects/Format1, against a clone that has never been built, with an output folder on the command line.</summary>
public class OutputFolderTests
{
    [Fact]
    public void The_folder_gets_the_programs_own_build_of_Plastic_and_nothing_of_the_build_step()
    {
        var clone = Path.Combine(Fixture.NewFolder(), "a clone");
        Paths.CopySources(Repository.Root, clone);
        var project = Path.Combine(clone, "tests", "Build", "Projects", "Format1");
        Feed.Edit(
            Path.Combine(project, "Format1.csproj"),
            "Plastic.Bridge.csproj",
            "Runtime/Plastic.Bridge.Runtime.csproj"
        );
        var ownBuild = Path.Combine(clone, "src", "Plastic", "Runtime", "obj", "Debug", "net10.0", "Plastic.dll");

        foreach (var verb in new[] { "build", "publish" })
        {
            var output = Path.Combine(Fixture.NewFolder(), "my output");
            string[] arguments = [verb, "-c", "Debug", "-o", output, "-warnaserror", "-p:RunAnalyzers=false"];

            new Command(Paths.Dotnet, project, arguments).Succeeds();

            Assert.Equal(FormatTests.Output, Command.Run(Path.Combine(output, "Format1.dll")));
            Assert.Equal(File.ReadAllBytes(ownBuild), File.ReadAllBytes(Path.Combine(output, "Plastic.dll")));
            Assert.Equal(
                ["Plastic.Abstractions.dll", "Plastic.Bridge.dll", "Plastic.LegacyApi.dll", "Plastic.dll"],
                Directory.GetFiles(output, "Plastic*.dll").Select(Path.GetFileName).Order(StringComparer.Ordinal)
            );
        }
    }
}
