using System.Text.Json.Nodes;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Comparing;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary>Prints an API report, as text or as JSON.</summary>
internal static class ApiOutput
{
    /// <summary>Prints every change and what went unchecked, and annotates the changes that fail the command.</summary>
    public static void Changes(Output output, ApiReport report, Func<ApiChange, bool> fails)
    {
        foreach (var change in report.Changes)
        {
            output.Line(change.Heading, change.IsUnacceptedBreak ? Tone.Bad : Tone.Good);
            foreach (var line in change.Details)
            {
                output.Line($"  {line}");
            }

            output.Line();
        }

        foreach (var note in report.Unchecked)
        {
            output.Line($"unchecked: {note}", Tone.Warning);
            output.Line();
        }

        foreach (var change in report.Changes.Where(fails))
        {
            output.Annotate(
                $"API {change.Heading}",
                string.Join('\n', change.Details),
                change.BaselinePath,
                change.BaselineLine
            );
        }
    }

    /// <summary>
    /// Ends the text with the version step, or writes the JSON document that starts with the heading.
    /// </summary>
    public static void End(Output output, ApiReport report, JsonObject heading)
    {
        output.Line($"Version step: {report.VersionStep}.");
        Json(output, report, heading, report.VersionStep);
    }

    public static void Json(Output output, ApiReport report, JsonObject document, string? versionStep)
    {
        document["breaking"] = report.Changes.Count(change => change.IsUnacceptedBreak);
        document["accepted"] = report.Changes.Count(change => change.AcceptedBecause is not null);
        document["additions"] = report.Changes.Count(change => !change.IsBreaking);
        document["versionStep"] = versionStep;
        document["changes"] = report.Changes.ToJsonArray(ToJson);
        document["unchecked"] = report.Unchecked.ToJsonArray(note => note);
        document["stale"] = report.StaleEntries.ToJsonArray(entry => new JsonObject
        {
            ["subject"] = entry.Subject,
            ["line"] = entry.Line,
        });
        output.Json(document);
    }

    private static JsonObject ToJson(ApiChange change) =>
        new()
        {
            ["kind"] = change.Kind,
            ["subject"] = change.Subject,
            ["reasons"] = change.Reasons.ToJsonArray(reason => reason),
            ["before"] = change.Before,
            ["after"] = change.After,
            ["baseline"] = change.BaselinePath,
            ["line"] = change.BaselinePath is null ? null : change.BaselineLine,
            ["library"] = change.Library,
            ["frameworks"] = change.Frameworks.ToJsonArray(framework => framework),
            ["because"] = change.AcceptedBecause,
        };
}
