using System.IO.Compression;

namespace Plastic.Build.Tests;

public class PackageTests
{
    /// <summary>Each package, and the assembly in it.</summary>
    private static readonly SortedDictionary<string, string> Packages = new(StringComparer.Ordinal)
    {
        ["Plastic.Abstractions"] = "Plastic.Abstractions",
        ["Plastic.AspNetCore"] = "Plastic.AspNetCore",
        ["Plastic.Bridge"] = "Plastic.Bridge.Compiler",
        ["Plastic.Bridge.Runtime"] = "Plastic.Bridge",
        ["Plastic.Build"] = "Plastic.Build",
        ["Plastic.Core"] = "Plastic.Weaver",
        ["Plastic.LegacyApi"] = "Plastic.LegacyApi",
        ["Plastic.Runtime"] = "Plastic",
        ["Plastic.Tool"] = "Plastic.Tool",
    };

    [Fact]
    public void Packing_gives_the_packages_with_readme_docs_and_symbols_and_no_warning()
    {
        Assert.DoesNotContain(Feed.Pack(), line => line.Contains("warning", StringComparison.OrdinalIgnoreCase));
        Assert.Equal(
            Packages.Keys.SelectMany(id => new[] { $"{id}.{Feed.Version}.nupkg", $"{id}.{Feed.Version}.snupkg" }),
            Directory.GetFiles(Feed.Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.All(Packages.Keys, id =>
        {
            var assembly = Packages[id];
            Assert.Superset(
                new HashSet<string> { "README.md", assembly + ".dll", assembly + ".xml" },
                Entries($"{id}.{Feed.Version}.nupkg")
            );
            Assert.Contains(assembly + ".pdb", Entries($"{id}.{Feed.Version}.snupkg"));
        });
    }

    [Fact]
    public void The_build_step_lists_the_assemblies_that_it_has_newer_than_net8()
    {
        Feed.Pack();
        using var archive = ZipFile.OpenRead(Path.Combine(Feed.Folder, $"Plastic.Build.{Feed.Version}.nupkg"));

        using var dependencies = new StreamReader(archive.GetEntry("tools/net8.0/Plastic.Build.deps.json").Open());

        Assert.Contains("System.Collections.Immutable.dll", dependencies.ReadToEnd());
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

        PublishAgainstClone(project);

        Assert.Equal(FormatTests.Output, Command.Run(Path.Combine(project, "out", "Format1.dll")));
        Assert.Empty(Directory.GetFiles(Path.Combine(project, "out"), "Plastic.Build.*"));
    }

    [Fact]
    public void A_self_contained_project_for_net8_builds_against_a_clone()
    {
        var project = Path.Combine(Feed.NewProjects(), "Format1");
        Feed.Edit(
            Path.Combine(project, "Format1.csproj"),
            "<OutputType>Exe</OutputType>",
            "<OutputType>Exe</OutputType><SelfContained>true</SelfContained><TargetFramework>net8.0</TargetFramework>"
        );

        PublishAgainstClone(project);

        Assert.Equal(FormatTests.Output, Command.RunPublished(Path.Combine(project, "out"), "Format1"));
    }

    // With the settings that it was packed with, the clone need not be compiled again.
    private static void PublishAgainstClone(string project) =>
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

    private static HashSet<string> Entries(string package)
    {
        using var archive = ZipFile.OpenRead(Path.Combine(Feed.Folder, package));
        return [.. archive.Entries.Select(entry => entry.Name)];
    }
}
