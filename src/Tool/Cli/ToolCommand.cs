using System.CommandLine;

namespace Plastic.Tool.Cli;

/// <summary>
/// A command that does work. <see cref="CommandRunner"/> gives it help, <c>--format</c> and error handling.
/// </summary>
internal abstract class ToolCommand(string name, string description, string example) : Command(name, description)
{
    /// <summary>A whole command line, shown by <c>--help</c>.</summary>
    public string Example { get; } = example;

    /// <exception cref="InputException">The input is bad; the tool prints the message and exits with 2.</exception>
    public abstract ExitCode Run(ParseResult arguments, Output output);
}
