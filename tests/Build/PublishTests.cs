namespace Plastic.Build.Tests;

public class PublishTests
{
    [Theory]
    [InlineData("net8.0")]
    [InlineData("net10.0")]
    public void A_trimmed_program_publishes_without_a_warning_and_runs(string framework)
    {
        var project = Path.Combine(Feed.NewProjects(), "Trimmed");
        Feed.Edit(
            Path.Combine(project, "Trimmed.csproj"),
            "<OutputType>",
            $"<TargetFramework>{framework}</TargetFramework><OutputType>"
        );

        var lines = Feed.Dotnet(project, "publish", "-o", "out").Succeeds();

        Assert.Equal("", string.Join('\n', lines.Where(line => line.Contains("warning"))));
        Assert.Equal(
            ["2 2 2", "4 XY", "6 hello world!", "1"],
            Command.RunPublished(Path.Combine(project, "out"), "Trimmed")
        );
    }

    [Fact]
    public void The_tail_calls_of_an_FSharp_program_do_not_overflow_the_stack()
    {
        var project = Path.Combine(Feed.NewProjects(), "Functional");

        Feed.Dotnet(project, "publish", "-o", "out").Succeeds();

        Assert.Equal(["advised", "True", "500000500000"], Command.Run(Path.Combine(project, "out", "Functional.dll")));
    }
}
