using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Reflection;

namespace Plastic.Tool.Cli;

/// <summary>
/// Parses a command line, runs its command, and turns every failure into a short message and an exit code.
/// </summary>
internal static class CommandRunner
{
    public static int Run(CommandGroup root, IReadOnlyList<string> arguments, ToolEnvironment environment)
    {
        var format = new Option<string>("--format")
        {
            Description = "Write text for people (the default) or JSON for scripts.",
            Recursive = true,
        };
        format.AcceptOnlyFromAmong("text", "json");
        var version = new Option<bool>("--version") { Description = "Show the tool's version." };
        root.Add(format);
        root.Add(version);
        root.Add(new HelpOption());

        // Without response files, a path that starts with @ is just a path.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var output = new Output(environment, isJson: parsed.GetResult(format)?.Tokens is [.., { Value: "json" }]);
        if (parsed.Action is HelpAction)
        {
            ShowHelp(parsed, environment.Out);
            return (int)ExitCode.Success;
        }

        if (parsed.GetResult(version) is { Implicit: false })
        {
            var attribute = typeof(CommandRunner).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>();
            output.Line(attribute?.InformationalVersion ?? "");
            return (int)ExitCode.Success;
        }

        try
        {
            if (parsed is not { Errors: [], CommandResult.Command: ToolCommand command })
            {
                throw new InputException($"{UsageProblem(parsed)} See '{FullName(parsed.CommandResult)} --help'.");
            }

            return (int)command.Run(parsed, output);
        }
        catch (TransformationException failure)
        {
            return (int)Problems.Report(failure, output);
        }
        catch (Exception error)
        {
            output.Error(
                error is InputException or IOException or UnauthorizedAccessException
                    ? error.Message
                    : $"The tool failed unexpectedly ({error.GetType().Name}): {error.Message}"
            );
            return (int)ExitCode.BadInput;
        }
    }

    private static string UsageProblem(ParseResult parsed) =>
        parsed switch
        {
            { UnmatchedTokens: [var token, ..] } => $"'{token}' is not a command, option or argument here.",
            { CommandResult.Command: CommandGroup group } =>
                $"Name a command: {string.Join(", ", group.Subcommands.Select(command => command.Name))}.",
            _ => parsed
                .Errors[0]
                .Message.ReplaceLineEndings(" ")
                .Replace("\t", "", StringComparison.Ordinal)
                .TrimEnd('.') + ".",
        };

    private static string FullName(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{FullName(parent)} {result.Command.Name}" : result.Command.Name;

    private static void ShowHelp(ParseResult parsed, TextWriter writer)
    {
        using var help = new StringWriter();
        parsed.Invoke(new InvocationConfiguration { Output = help, Error = help });
        writer.WriteLine(help.ToString().TrimEnd());
        writer.WriteLine();
        writer.WriteLine(parsed.CommandResult.Command is ToolCommand ? "Example:" : "Examples:");
        foreach (var example in Examples(parsed.CommandResult.Command))
        {
            writer.WriteLine($"  {example}");
        }
    }

    private static IEnumerable<string> Examples(Command command) =>
        command is ToolCommand tool ? [tool.Example] : command.Subcommands.SelectMany(Examples);
}
