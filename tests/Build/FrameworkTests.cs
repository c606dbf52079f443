using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Plastic.Build.Tests;

/// <summary>
/// Projects/Frameworks. The library Greetings targets net8.0 and net10.0, and is woven by a new worker and by an old
/// one that targets netstandard2.0.
/// </summary>
public class FrameworkTests
{
    private const string Greeting = "body(hello loaded True) 2 6";

    private static readonly Lazy<string> Projects = new(() =>
    {
        var projects = Path.Combine(Feed.NewProjects(), "Frameworks");
        Feed.Dotnet(projects, "publish", "Lean", "-o", "lean", "-warnaserror").Succeeds();
        Feed.Dotnet(projects, "publish", "Loader", "-o", "loader", "-warnaserror").Succeeds();
        return projects;
    });

    private static string Lean => Path.Combine(Projects.Value, "lean");

    [Fact]
    public void A_program_that_uses_a_woven_library_publishes_under_a_megabyte()
    {
        var assemblies = new DirectoryInfo(Lean).GetFiles("*.dll", SearchOption.AllDirectories);

        Assert.Equal($"10: {Greeting}", Command.Run(Path.Combine(Lean, "Lean.dll"))[0]);
        Assert.InRange(assemblies.Sum(file => file.Length), 1, 1_000_000);
    }

    [Fact]
    public void Create_without_a_weaver_names_the_package_to_add()
    {
        var lines = Command.Run(Path.Combine(Lean, "Lean.dll"));

        Assert.StartsWith("PLA009: Add the package Plastic.Core,", lines[1]);
        Assert.StartsWith("PLA009: Add the package Plastic.Bridge,", lines[2]);
    }

    [Fact]
    public void Old_and_new_workers_run_on_net8_at_build_time_and_at_load_time()
    {
        var unwoven = Path.Combine(Projects.Value, "Greetings", "obj", "Release", "net8.0", "unwoven", "Greetings.dll");

        var lines = Command.RunPublished(Path.Combine(Projects.Value, "loader"), "Loader", unwoven);

        Assert.Equal([$"8: {Greeting}", Greeting], lines);
    }

    [Theory]
    [InlineData("loader", 8)]
    [InlineData("lean", 10)]
    public void Woven_code_references_the_framework_that_it_targets(string program, int version)
    {
        using var image = new PEReader(File.OpenRead(Path.Combine(Projects.Value, program, "Greetings.dll")));
        var reader = image.GetMetadataReader();

        var references = reader
            .AssemblyReferences.Select(handle => reader.GetAssemblyReference(handle).GetAssemblyName())
            .Where(name => name.Name.StartsWith("System", StringComparison.Ordinal))
            .ToList();

        Assert.Equal([version], references.Select(name => name.Version.Major).Distinct());
        Assert.DoesNotContain(references, name => name.Name == "System.Private.CoreLib");
    }

    [Theory]
    [InlineData("netstandard2.0")]
    [InlineData("net48")]
    public void A_project_for_an_older_framework_is_told_which_frameworks_work(string framework)
    {
        var project = Path.Combine(Feed.NewProjects(), "Hello");

        var lines = Feed.Dotnet(project, "build", $"-p:TargetFramework={framework}").Fails();

        Assert.Contains(lines, line => line.Contains("error PLA034") && line.Contains("net8.0 and later"));
    }
}
