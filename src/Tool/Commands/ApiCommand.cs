using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Api.Comparing;
using Plastic.Tool.Api.Reading;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary>What <c>api check</c> and <c>api accept</c> share: their inputs, and the way they show changes.</summary>
internal abstract class ApiCommand : ToolCommand
{
    private readonly Argument<string> _assembly = new("ASSEMBLY") { Description = "The compiled library. It is read, never run." };
    private readonly Option<string> _baseline = new("--baseline") { Description = "The file that records the accepted API.", HelpName = "FILE", Required = true };
    private readonly Option<string[]> _references = new("--reference") { Description = "Another folder to find dependencies in. May be repeated.", HelpName = "DIR" };

    protected ApiCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(_assembly);
        Add(_baseline);
        Add(_references);
    }

    protected string AssemblyPath(ParseResult arguments) => arguments.GetRequiredValue(_assembly);

    protected string BaselinePath(ParseResult arguments) => arguments.GetRequiredValue(_baseline);

    protected ApiSurface ReadSurface(ParseResult arguments, Output output) => output.WithProgress(
        $"Reading {Path.GetFileName(AssemblyPath(arguments))}",
        () => ApiSurface.Read(AssemblyPath(arguments), arguments.GetValue(_references), output.Environment.Variable("NUGET_PACKAGES")));

    /// <summary>The command that records the API which these arguments name, ready to paste.</summary>
    protected string AcceptCommandLine(ParseResult arguments, bool allowBreaking) =>
        $"plastic api accept {PlainText.ShellPath(AssemblyPath(arguments))} --baseline {PlainText.ShellPath(BaselinePath(arguments))}"
        + string.Concat((arguments.GetValue(_references) ?? []).Select(folder => $" --reference {PlainText.ShellPath(folder)}"))
        + (allowBreaking ? " --allow-breaking" : "");

    /// <summary>Prints every change, and annotates those that fail the command.</summary>
    protected void ShowChanges(ParseResult arguments, Output output, IReadOnlyList<ApiChange> changes, Func<ApiChange, bool> fails)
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
            output.Annotate($"API {change.Heading}", string.Join('\n', change.Details), BaselinePath(arguments), change.BaselineLine);
        }
    }

    protected JsonObject ToJson(ParseResult arguments, string result, IReadOnlyList<ApiChange> changes) => new()
    {
        ["result"] = result,
        ["assembly"] = AssemblyPath(arguments),
        ["baseline"] = BaselinePath(arguments),
        ["breaking"] = changes.Count(change => change.IsBreaking),
        ["additions"] = changes.Count(change => !change.IsBreaking),
        ["changes"] = new JsonArray([.. changes.Select(ToJson)]),
    };

    private static JsonObject ToJson(ApiChange change) => new()
    {
        ["kind"] = change.Kind,
        ["subject"] = change.Subject,
        ["reasons"] = new JsonArray([.. change.Reasons.Select(reason => JsonValue.Create(reason))]),
        ["before"] = change.Before,
        ["after"] = change.After,
        ["line"] = change.BaselineLine,
    };
}
