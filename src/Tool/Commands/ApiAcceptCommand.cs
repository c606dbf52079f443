using System.CommandLine;
using Plastic.Tool.Api;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic api accept</c>.</summary>
internal sealed class ApiAcceptCommand : ApiBaselineCommand
{
    private readonly Option<bool> _allowBreaking = new("--allow-breaking")
    {
        Description = "Record breaking changes too.",
    };
    private readonly Option<bool> _overwrite = new("--overwrite")
    {
        Description = "Replace a file that cannot be read as a baseline.",
    };

    public ApiAcceptCommand()
        : base(
            "accept",
            "Records a library's public API in its baseline, unless that would break callers.",
            "plastic api accept bin/Release/net10.0/Shop.dll --baseline api/Shop.txt"
        )
    {
        Add(_allowBreaking);
        Add(_overwrite);
    }

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var path = BaselinePath(arguments);
        if (FileIdentity.AreSame(path, InputPath(arguments)))
        {
            var role = IsProject(arguments) ? "project" : "assembly";
            throw new InputException($"'{path}' is the {role} itself. Name a text file after --baseline.");
        }

        var state = Compare(arguments, output, error => IgnoresDamage(error, arguments));
        var report = state.Report;
        if (report.HasBreakingChanges && !arguments.GetValue(_allowBreaking))
        {
            ApiOutput.Changes(output, report, fails: change => change.IsBreaking);
            output.Line($"Refused: {report.Summary}. {path} is unchanged.", Tone.Bad);
            output.Line($"If that is intended, run: {AcceptCommandLine(arguments, allowBreaking: true)}");
            ApiOutput.End(output, report, JsonHeading(arguments, "refused"));
            return ExitCode.Failed;
        }

        state.Accept();
        if (!state.HasBaseline && !report.HasBreakingChanges)
        {
            ShowCreated(state, arguments, output);
        }
        else
        {
            ShowUpdated(state, arguments, output);
        }

        return ExitCode.Success;
    }

    private bool IgnoresDamage(InputException error, ParseResult arguments)
    {
        if (!arguments.GetValue(_overwrite))
        {
            throw new InputException($"{error.Message} To replace the file unchecked, add --overwrite.", error);
        }

        return true;
    }

    private void ShowCreated(LockState state, ParseResult arguments, Output output)
    {
        var report = state.Report with { Changes = [] };
        ApiOutput.Changes(output, report, fails: _ => false);
        foreach (var update in state.Updates.DistinctBy(update => update.Path))
        {
            output.Line($"Recorded the API of {update.Content().Api.AssemblyName} in {update.Path}.", Tone.Good);
        }

        ApiOutput.Json(output, report, JsonHeading(arguments, "created"), versionStep: null);
    }

    private void ShowUpdated(LockState state, ParseResult arguments, Output output)
    {
        var path = BaselinePath(arguments);
        var report = state.Report;
        var isUnchanged = state.Updates.Count == 0 && state.Obsolete.Count == 0;
        var outcome = report.IsUnchanged
            ? $"Upgraded {path}; the API is unchanged."
            : $"Recorded {report.Summary} in {path}.";
        ApiOutput.Changes(output, report, fails: _ => false);
        output.Line(isUnchanged ? $"{path} is up to date." : outcome, Tone.Good);
        ApiOutput.End(output, report, JsonHeading(arguments, isUnchanged ? "unchanged" : "updated"));
    }
}
