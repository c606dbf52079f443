using System.IO.Compression;

namespace Plastic.Build.Tests;

public class PackageTests
{
    private static readonly string[] Packages =
    [
        "Plastic.Abstractions",
        "Plastic.Bridge",
        "Plastic.Build",
        "Plastic.Core",
        "Plastic.LegacyApi",
        "Plastic.Tool",
    ];

    [Fact]
    public void Packing_gives_the_six_packages_with_readme_docs_and_symbols_and_no_warning()
    {
        Assert.DoesNotContain(Feed.Pack(), line => line.Contains("warning", StringComparison.OrdinalIgnoreCase));
        Assert.Equal(
            Packages.SelectMany(id => new[] { $"{id}.{Feed.Version}.nupkg", $"{id}.{Feed.Version}.snupkg" }),
            Directory.GetFiles(Feed.Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.All(Packages, id =>
        {
            var assembly = id == "Plastic.Core" ? "Plastic" : id;
            Assert.Superset(
                new HashSet<string> { "README.md", assembly + ".dll", assembly + ".xml" },
                Entries($"{id}.{Feed.Version}.nupkg")
            );
            Assert.Contains(assembly + ".pdb", Entries($"{id}.{Feed.Version}.snupkg"));
        });
    }

    [Fact]
    public void The_tool_installs_from_the_folder_and_runs()
    {
        Feed.Pack();
        var folder = Fixture.NewFolder();
        File.WriteAllText(
            Path.Combine(folder, "nuget.config"),
            $"""<configuration><packageSources><clear /><add key="feed" value="{Feed.Folder}" /></packageSources></configuration>"""
        );

        Feed.Dotnet(
                folder,
                "tool",
                "install",
                "Plastic.Tool",
                "--version",
                Feed.Version,
                "--tool-path",
                "tools",
                "--configfile",
                "nuget.config"
            )
            .Succeeds();

        var library = Fixture.Of("public class Cart { }");
        new Command(
            Path.Combine(folder, "tools", Paths.Executable("plastic")),
            folder,
            ["api", "accept", library, "--baseline", "api.txt"]
        ).Succeeds();
        Assert.Contains("public class Cart", File.ReadAllText(Path.Combine(folder, "api.txt")));
    }

    [Fact]
    public void A_project_builds_against_a_clone_without_packages()
    {
        var project = Path.Combine(Feed.NewProjects(), "Format1");

        // With the settings that it was packed with, the clone need not be compiled again.
        new Command(
            Paths.Dotnet,
            project,
            [
                "publish",
                "-o",
                "out",
                "-warnaserror",
                $"-p:PlasticClone={Feed.Clone}",
                $"-p:Version={Feed.Version}",
                "-p:RunAnalyzers=false",
            ]
        ).Succeeds();

        Assert.Equal(FormatTests.Output, Command.Run(Path.Combine(project, "out", "Format1.dll")));
        Assert.Empty(Directory.GetFiles(Path.Combine(project, "out"), "Plastic.Build.*"));
    }

    [Fact]
    public void A_self_contained_project_may_reference_the_weaver_in_a_clone()
    {
        var project = Path.Combine(Feed.NewProjects(), "Format1");
        Feed.Edit(
            Path.Combine(project, "Format1.csproj"),
            "<OutputType>Exe</OutputType>",
            "<OutputType>Exe</OutputType><SelfContained>true</SelfContained>"
        );

        // The SDK checks references to executables in this step. A whole publish would download a runtime.
        var output = new Command(
            Paths.Dotnet,
            project,
            [
                "msbuild",
                "-restore",
                "-t:PrepareProjectReferences",
                "-getItem:ProjectReference",
                "-p:EnableRuntimePackDownload=false",
                $"-p:PlasticClone={Feed.Clone}",
                $"-p:Version={Feed.Version}",
            ]
        ).Succeeds();

        Assert.Contains(output, line => line.Contains("Plastic.Build.csproj", StringComparison.Ordinal));
    }

    private static HashSet<string> Entries(string package)
    {
        using var archive = ZipFile.OpenRead(Path.Combine(Feed.Folder, package));
        return [.. archive.Entries.Select(entry => entry.Name)];
    }
}
