using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Api.Comparing;
using Plastic.Tool.Api.Reading;
using Plastic.Tool.Cli;
using Plastic.Tool.Weaving;

namespace Plastic.Tool.Commands;

/// <summary>What <c>api check</c> and <c>api accept</c> share: their inputs, and the way they show changes.</summary>
internal abstract class ApiCommand : WorkerCommand
{
    private readonly Option<string> _baseline = new("--baseline")
    {
        Description = "The file that records the accepted API.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<bool> _transformed = new("--transformed")
    {
        Description = "Use the API that the library has after its workers ran. This runs the workers.",
    };

    protected ApiCommand(string name, string description, string example)
        : base(name, description, example, "The compiled library. Without --transformed it is read, never run.")
    {
        Add(_baseline);
        Add(_transformed);
    }

    protected string AssemblyPath(ParseResult arguments) => Input(arguments).AssemblyPath;

    protected string BaselinePath(ParseResult arguments) => arguments.GetRequiredValue(_baseline);

    protected ApiSurface ReadSurface(ParseResult arguments, Output output)
    {
        var input = Input(arguments);
        ApiSurface Read(string path, IReadOnlyList<string> folders) =>
            output.WithProgress($"Reading {Path.GetFileName(path)}", () =>
                ApiSurface.Read(path, folders, output.Environment.Variable("NUGET_PACKAGES"))
            );

        if (!arguments.GetValue(_transformed))
        {
            return input.Modules.Count == 0
                ? Read(input.AssemblyPath, input.References)
                : throw new InputException("--module has no effect without --transformed. Add that, or leave it out.");
        }

        return input.ReadPlan() is not null
            ? Read(input.AssemblyPath, input.References)
            : WovenCopy.Read(input.Weave(output), input.AssemblyPath, copy =>
                Read(copy, [.. input.Folders, AppContext.BaseDirectory])
            ) with
            {
                Path = input.AssemblyPath,
            };
    }

    /// <summary>The command that records the API which these arguments name, ready to paste.</summary>
    protected string AcceptCommandLine(ParseResult arguments, bool allowBreaking) =>
        $"plastic api accept {PlainText.ShellPath(AssemblyPath(arguments))} --baseline {PlainText.ShellPath(BaselinePath(arguments))}"
        + (arguments.GetValue(_transformed) ? " --transformed" : "")
        + string.Concat(Input(arguments).Modules.Select(file => $" --module {PlainText.ShellPath(file)}"))
        + string.Concat(Input(arguments).References.Select(folder => $" --reference {PlainText.ShellPath(folder)}"))
        + (allowBreaking ? " --allow-breaking" : "");

    /// <summary>Prints every change, and annotates those that fail the command.</summary>
    protected void ShowChanges(
        ParseResult arguments,
        Output output,
        IReadOnlyList<ApiChange> changes,
        Func<ApiChange, bool> fails
    )
    {
        foreach (var change in changes)
        {
            output.Line(change.Heading, change.IsBreaking ? Tone.Bad : Tone.Good);
            foreach (var line in change.Details)
            {
                output.Line($"  {line}");
            }

            output.Line();
        }

        foreach (var change in changes.Where(fails))
        {
            output.Annotate(
                $"API {change.Heading}",
                string.Join('\n', change.Details),
                BaselinePath(arguments),
                change.BaselineLine
            );
        }
    }

    protected JsonObject ToJson(ParseResult arguments, string result, IReadOnlyList<ApiChange> changes) =>
        new()
        {
            ["result"] = result,
            ["assembly"] = AssemblyPath(arguments),
            ["baseline"] = BaselinePath(arguments),
            ["breaking"] = changes.Count(change => change.IsBreaking),
            ["additions"] = changes.Count(change => !change.IsBreaking),
            ["changes"] = new JsonArray([.. changes.Select(ToJson)]),
        };

    private static JsonObject ToJson(ApiChange change) =>
        new()
        {
            ["kind"] = change.Kind,
            ["subject"] = change.Subject,
            ["reasons"] = new JsonArray([.. change.Reasons.Select(reason => JsonValue.Create(reason))]),
            ["before"] = change.Before,
            ["after"] = change.After,
            ["line"] = change.BaselineLine,
        };
}
