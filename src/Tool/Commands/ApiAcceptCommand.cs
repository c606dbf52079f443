using System.CommandLine;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic api accept</c>.</summary>
internal sealed class ApiAcceptCommand : ApiCommand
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
        var surface = ReadSurface(arguments, output);
        if (ReadExisting(arguments) is not { } existing)
        {
            BaselineFile.Write(path, surface.Baseline);
            output.Line($"Recorded the API of {surface.Baseline.Api.AssemblyName} in {path}.", Tone.Good);
            output.Json(ToJson(arguments, "created", []));
            return ExitCode.Success;
        }

        var report = output.WithProgress("Comparing", () => ApiLock.Compare(existing, surface));
        var refused = report.HasBreakingChanges && !arguments.GetValue(_allowBreaking);
        if (!refused && !report.IsUnchanged)
        {
            BaselineFile.Write(path, surface.Baseline);
        }

        ShowChanges(arguments, output, report.Changes, change => refused && change.IsBreaking);
        if (refused)
        {
            output.Line($"Refused: {report.Summary}. {path} is unchanged.", Tone.Bad);
            output.Line($"If that is intended, run: {AcceptCommandLine(arguments, allowBreaking: true)}");
        }
        else
        {
            output.Line(
                report.IsUnchanged ? $"{path} is up to date." : $"Recorded {report.Summary} in {path}.",
                Tone.Good
            );
        }

        output.Json(
            ToJson(
                arguments,
                refused ? "refused"
                    : report.IsUnchanged ? "unchanged"
                    : "updated",
                report.Changes
            )
        );
        return refused ? ExitCode.Failed : ExitCode.Success;
    }

    private Baseline? ReadExisting(ParseResult arguments)
    {
        var path = BaselinePath(arguments);
        if (!File.Exists(path))
        {
            return null;
        }

        if (Path.GetFullPath(path) == Path.GetFullPath(AssemblyPath(arguments)))
        {
            throw new InputException($"'{path}' is the assembly itself. Name a text file after --baseline.");
        }

        try
        {
            return BaselineFile.Read(path);
        }
        catch (InputException error)
        {
            return arguments.GetValue(_overwrite)
                ? null
                : throw new InputException($"{error.Message} To replace the file unchecked, add --overwrite.", error);
        }
    }
}
