using Plastic.Tool.Cli;
using Plastic.Tool.Commands;

namespace Plastic.Tool;

/// <summary>The <c>plastic</c> command.</summary>
internal static class Program
{
    /// <summary>Runs one command line and returns its exit code.</summary>
    public static int Run(IReadOnlyList<string> arguments, ToolEnvironment environment) =>
        CommandRunner.Run(
            new CommandGroup("plastic", "Checks and transforms compiled .NET libraries.")
            {
                new CommandGroup("api", "Locks a library's public API.")
                {
                    new ApiCheckCommand(),
                    new ApiAcceptCommand(),
                },
            },
            arguments,
            environment);

    private static int Main(string[] arguments) => Run(arguments, ToolEnvironment.OfProcess());
}
