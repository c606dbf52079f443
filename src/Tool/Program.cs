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
                    new ApiDiffCommand(),
                },
                new ExplainCommand(),
                new WeaveCommand(),
                new MigrateCommand(),
            },
            arguments,
            environment
        );

    private static int Main(string[] arguments)
    {
        var environment = ToolEnvironment.OfProcess();

        // What a worker prints must not get into a report that a script reads.
        Console.SetOut(Console.Error);
        return Run(arguments, environment);
    }
}
