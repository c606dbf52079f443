namespace Plastic.Build.Tests;

/// <summary>Projects/Hello: two package references, the attribute, and its own workers.</summary>
public class ConsoleProjectTests
{
    private readonly string _project = Path.Combine(Feed.NewProjects(), "Hello");

    private string Output => Path.Combine(_project, "bin", "Debug", "net10.0", "Hello.dll");

    private string Intermediate => Path.Combine(_project, "obj", "Debug", "net10.0", "Hello.dll");

    [Fact]
    public void Old_and_new_workers_apply_and_a_second_build_or_publish_changes_nothing()
    {
        Feed.Dotnet(_project, "publish", "-c", "Debug", "-o", "bin/out", "-warnaserror").Succeeds();
        var first = WriteTimes();
        Feed.Dotnet(_project, "build", "-warnaserror").Succeeds();
        Feed.Dotnet(_project, "publish", "-c", "Debug", "-o", "bin/out", "-warnaserror").Succeeds();

        Assert.Equal(first, WriteTimes());
        Assert.All([Output, Path.Combine(_project, "bin", "out", "Hello.dll")], program =>
            Assert.Equal(["new(old(hello world))", "compilers loaded: []"], Command.Run(program))
        );
    }

    [Fact]
    public void A_failed_weave_is_an_error_at_the_source_line_and_leaves_nothing_to_accept()
    {
        const string Good = """$_ = "old(" + $_ + ")";""";
        const string Bad = """$_ = "$(Name) @(Item) %3B {0} a\\b é" + missing;""";
        string[] build = ["build", $"-p:PathMap={_project}=/_/"];
        Feed.Edit(Path.Combine(_project, "Setup.cs"), Good, Bad);

        var lines = Feed.Dotnet(_project, build).Fails();

        var prefix = $"{Path.Combine(_project, "Greeter.cs")}(6): error PLA018: ";
        Assert.Contains(lines, line =>
            line.StartsWith(prefix + "Hello.Parts.Greeter.Greet", StringComparison.Ordinal)
            && line.Contains("worker 'Old'", StringComparison.Ordinal)
        );
        var body = Array.FindIndex(lines, line =>
            line.StartsWith(prefix, StringComparison.Ordinal) && line.Contains(Bad, StringComparison.Ordinal)
        );
        Assert.True(body >= 0, string.Join('\n', lines));
        Assert.Equal(lines[body].IndexOf("missing", StringComparison.Ordinal), lines[body + 1].IndexOf('^'));
        Assert.Contains("    1 Error(s)", lines);
        Assert.False(File.Exists(Intermediate) || File.Exists(Output));
        Assert.Contains(Feed.Dotnet(_project, [.. build, "--no-restore"]).Fails(), line =>
            line.StartsWith(prefix, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_worker_that_ends_the_weaver_fails_the_build_and_its_output_is_only_text()
    {
        Feed.Edit(
            Path.Combine(_project, "Setup.cs"),
            "foreach (var method in type.",
            """Console.WriteLine("x.cs(1): error X1: text"); Environment.Exit(0); foreach (var method in type."""
        );

        var lines = Feed.Dotnet(_project, "build").Fails();

        Assert.Contains(lines, line => line.Contains("error PLA040: The weaver ended", StringComparison.Ordinal));
        Assert.Contains("    1 Error(s)", lines);
        Assert.False(File.Exists(Intermediate) || File.Exists(Output));
    }

    private Dictionary<string, DateTime> WriteTimes() =>
        Directory
            .GetFiles(Path.Combine(_project, "bin"), "*", SearchOption.AllDirectories)
            .Append(Intermediate)
            .ToDictionary(path => path, File.GetLastWriteTimeUtc);
}
