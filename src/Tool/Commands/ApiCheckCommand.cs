using System.CommandLine;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic api check</c>.</summary>
internal sealed class ApiCheckCommand : ApiBaselineCommand
{
    private readonly ApiVerdict _verdict;

    public ApiCheckCommand()
        : base(
            "check",
            "Compares a library's public API with its baseline, and fails on any difference.",
            "plastic api check bin/Release/net10.0/Shop.dll --baseline api/Shop.txt --allow-additions"
        ) => _verdict = new ApiVerdict(this);

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var path = BaselinePath(arguments);
        if (!IsProject(arguments) && Directory.Exists(path))
        {
            throw new InputException($"The baseline '{path}' is a folder, not a file.");
        }

        var state = Compare(arguments, output, ignoresDamage: _ => false);
        if (!state.HasBaseline)
        {
            var problem = Directory.Exists(path) ? $"has no file for '{InputPath(arguments)}'" : "does not exist";
            throw new InputException(
                $"The baseline '{path}' {problem}. Create it with: {AcceptCommandLine(arguments, allowBreaking: false)}"
            );
        }

        var (report, passed) = _verdict.Show(state.Report, path, arguments, output);
        if (!passed && report.Changes.Any(change => change.AcceptedBecause is null))
        {
            output.Line($"If that is intended, run: {AcceptCommandLine(arguments, state.Report.HasBreakingChanges)}");
        }

        ApiOutput.End(output, report, JsonHeading(arguments, passed ? "passed" : "failed"));
        return passed ? ExitCode.Success : ExitCode.Failed;
    }
}
