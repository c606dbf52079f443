namespace Plastic.Build.Tests;

/// <summary>Projects/Hello, edited so that its program could not start. Its build must fail instead.</summary>
public class GreenBuildTests
{
    private const string Loop = "foreach (var method in type.";

    private readonly string _project = Path.Combine(Feed.NewProjects(), "Hello");

    [Fact]
    public void A_worker_that_reads_what_a_module_initialiser_sets_fails_the_build()
    {
        Add(
            "Names.cs",
            """
            public static class Names
            {
                public static readonly List<string> Advised = [];
                [System.Runtime.CompilerServices.ModuleInitializer] internal static void Fill() => Advised.Add("Greet");
            }
            """
        );
        Edit(Loop, $"if (Names.Advised.Count > 0) {Loop}");

        AssertFails("Names.cs(4): error PLA030", "set it in the module's Configure");
    }

    [Fact]
    public void A_worker_that_uses_a_woven_helper_fails_the_build()
    {
        Edit(Loop, $"new Parts.Greeter().Greet(\"worker\"); {Loop}");

        AssertFails("Greeter.cs(6): error PLA031", "[NotTransformed]");
    }

    [Fact]
    public void A_module_that_calls_Create_fails_the_build()
    {
        Edit("            });", "            }).Create();");

        AssertFails("Setup.cs(14): error PLA008", "Remove that call");
    }

    [Fact]
    public void An_exception_on_a_thread_of_a_worker_is_an_error_and_no_crash()
    {
        Edit(
            Loop,
            $"var thread = new Thread(() => throw new IOException(\"no disk\")); thread.Start(); thread.Join(); {Loop}"
        );

        AssertFails("error PLA0", "no disk");
    }

    private void Add(string file, string text) => File.WriteAllText(Path.Combine(_project, file), text);

    private void Edit(string from, string to) => Feed.Edit(Path.Combine(_project, "Setup.cs"), from, to);

    private void AssertFails(string placeAndCode, string remedy)
    {
        var lines = Feed.Dotnet(_project, "build").Fails();

        var story = string.Join('\n', lines);
        Assert.True(lines.Any(line => line.Contains(placeAndCode) && line.Contains(remedy)), story);
        Assert.DoesNotContain("exit code", story);
    }
}
