using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Tests;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("--help", "plastic api check")]
    [InlineData("api --help", "plastic api accept")]
    [InlineData("api check --help", "Example:\n  plastic api check")]
    [InlineData("api accept -h", "Example:\n  plastic api accept")]
    [InlineData("api diff -h", "Example:\n  plastic api diff")]
    [InlineData("explain --help", "Example:\n  plastic explain")]
    [InlineData("weave --help", "Example:\n  plastic weave")]
    [InlineData("migrate --help", "Example:\n  plastic migrate")]
    public void Help_shows_an_example(string commandLine, string example)
    {
        var run = Workspace.Run(commandLine.Split(' '));

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains(example, run.Out);
    }

    [Fact]
    public void The_version_needs_no_command() => Assert.Matches(@"^\d+\.\d+\.\d+", Workspace.Run("--version").Out);

    [Theory]
    [InlineData("", "Name a command: api")]
    [InlineData("api", "Name a command: check, accept, diff. See 'plastic api --help'.")]
    [InlineData("api chek", "'chek' is not a command")]
    [InlineData("api check a.dll", "--baseline")]
    [InlineData("api check --baseline b.txt", "argument missing")]
    [InlineData("api check a.dll --baseline", "--baseline")]
    [InlineData("api check a.dll --baseline b.txt --allow-breaking", "'--allow-breaking' is not")]
    [InlineData("api check a.dll --baseline b.txt --format xml", "xml")]
    [InlineData("api check @a.dll --baseline b.txt", "'@a.dll' does not exist")]
    public void A_usage_error_is_one_line_and_exit_code_2(string commandLine, string cause) =>
        Expect.BadInput(Workspace.Run(commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries)), cause);

    [Theory]
    [InlineData("api check a.dll --baseline b.txt --format json", "does not exist")]
    [InlineData("api check a.dll --format=json", "--baseline")]
    [InlineData("--format json nonsense", "'nonsense'")]
    public void An_error_is_json_when_json_was_asked_for(string commandLine, string cause)
    {
        var run = Workspace.Run(commandLine.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Error));
        Assert.Contains(cause, (string)JsonNode.Parse(run.Out)!["error"]);
    }

    [Fact]
    public void A_path_cannot_break_a_line_or_drive_the_terminal() =>
        Expect.BadInput(
            Workspace.Run("api", "check", "a\n::error::\e[2J.dll", "--baseline", "b.txt"),
            @"a\u000A::error::\u001B[2J.dll"
        );

    [Fact]
    public void A_bug_in_a_command_shows_no_stack_trace()
    {
        using var error = new StringWriter { NewLine = "\n" };

        var exitCode = CommandRunner.Run(
            new CommandGroup("plastic", "") { new FaultyCommand() },
            ["fault"],
            new ToolEnvironment(TextWriter.Null, error)
        );

        Assert.Equal(
            (2, "error: The tool failed unexpectedly (InvalidOperationException): Oops.\n"),
            (exitCode, error.ToString())
        );
    }

    private sealed class FaultyCommand() : ToolCommand("fault", "", "")
    {
        public override ExitCode Run(ParseResult arguments, Output output) =>
            throw new InvalidOperationException("Oops.");
    }
}
