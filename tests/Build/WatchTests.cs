namespace Plastic.Build.Tests;

public class WatchTests
{
    [Fact]
    public void An_edit_under_dotnet_watch_runs_woven()
    {
        var project = Path.Combine(Feed.NewProjects(), "Hello");
        using var watch = Feed.Dotnet(project, "watch", "--verbose", "--", "--repeat");
        watch.WaitFor("Waiting for changes");
        watch.WaitFor("hello world");

        Feed.Edit(Path.Combine(project, "Greeter.cs"), "hello ", "goodbye ");

        Assert.Equal("new(old(goodbye world))", watch.WaitFor("goodbye world"));
        Assert.All(watch.Lines.Where(line => line.Contains(" world", StringComparison.Ordinal)), line =>
            Assert.StartsWith("new(old(", line)
        );
    }
}
