using System.CommandLine;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic api check</c>.</summary>
internal sealed class ApiCheckCommand : ApiCommand
{
    private readonly Option<bool> _allowAdditions = new("--allow-additions")
    {
        Description = "Fail on breaking changes only.",
    };

    public ApiCheckCommand()
        : base(
            "check",
            "Compares a library's public API with its baseline, and fails on any difference.",
            "plastic api check bin/Release/net10.0/Shop.dll --baseline api/Shop.txt --allow-additions"
        ) => Add(_allowAdditions);

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var path = BaselinePath(arguments);
        var surface = ReadSurface(arguments, output);
        if (!Path.Exists(path) && !string.IsNullOrWhiteSpace(path))
        {
            throw new InputException(
                $"The baseline '{path}' does not exist. Create it with: {AcceptCommandLine(arguments, allowBreaking: false)}"
            );
        }

        var report = output.WithProgress("Comparing", () => ApiLock.Compare(BaselineFile.Read(path), surface));
        var allowAdditions = arguments.GetValue(_allowAdditions);
        var passed = allowAdditions ? !report.HasBreakingChanges : report.IsUnchanged;

        ShowChanges(arguments, output, report.Changes, change => change.IsBreaking || !allowAdditions);
        output.Line(
            $"{(passed ? "Passed" : "Failed")}: {report.Summary} against {path}.",
            passed ? Tone.Good : Tone.Bad
        );
        if (!passed)
        {
            output.Line($"If that is intended, run: {AcceptCommandLine(arguments, report.HasBreakingChanges)}");
        }

        output.Json(ToJson(arguments, passed ? "passed" : "failed", report.Changes));
        return passed ? ExitCode.Success : ExitCode.Failed;
    }
}
