using System.CommandLine;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Comparing;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary>The options with which <c>api check</c> and <c>api diff</c> decide whether a report passes.</summary>
internal sealed class ApiVerdict
{
    private readonly Option<bool> _allowAdditions = new("--allow-additions")
    {
        Description = "Fail on breaking changes only.",
    };
    private readonly Option<string> _acceptedBreaks = new("--accepted-breaks")
    {
        Description = "A file that names the breaking changes which are intended, each with a reason.",
        HelpName = "FILE",
    };

    public ApiVerdict(Command command)
    {
        command.Add(_allowAdditions);
        command.Add(_acceptedBreaks);
    }

    /// <summary>Marks the accepted breaks, then prints the changes and the verdict.</summary>
    public (ApiReport Report, bool Passed) Show(
        ApiReport found,
        string comparedWith,
        ParseResult arguments,
        Output output
    )
    {
        var file = arguments.GetValue(_acceptedBreaks);
        var report = file is null ? found : AcceptedBreaks.Read(file).ApplyTo(found);
        bool Fails(ApiChange change) =>
            change.IsBreaking ? change.IsUnacceptedBreak : !arguments.GetValue(_allowAdditions);

        ApiOutput.Changes(output, report, Fails);
        foreach (var entry in report.StaleEntries)
        {
            var message = $"The entry at line {entry.Line} of {file} matches no breaking change. Remove or correct it.";
            output.Line($"stale: {entry.Subject}", Tone.Bad);
            output.Line($"  {message}");
            output.Line();
            output.Annotate($"API stale: {entry.Subject}", message, file, entry.Line);
        }

        var passed = !report.Changes.Any(Fails) && report.StaleEntries.Count == 0;
        var verdict = $"{(passed ? "Passed" : "Failed")}: {report.Summary} against {comparedWith}";
        if (report.StaleEntries.Count > 0)
        {
            verdict += $", and {PlainText.Count(report.StaleEntries.Count, "stale entry", "stale entries")}";
        }

        output.Line(verdict + ".", passed ? Tone.Good : Tone.Bad);
        return (report, passed);
    }
}
