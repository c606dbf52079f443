using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic weave</c>.</summary>
internal sealed class WeaveCommand : WorkerCommand
{
    private readonly Option<string> _output = new("--output")
    {
        Description = "The folder to write the woven assembly and its symbols to.",
        HelpName = "DIR",
        Required = true,
    };

    public WeaveCommand()
        : base(
            "weave",
            "Runs the workers on an assembly and writes the result, as the build step does.",
            "plastic weave bin/Shop.Components.dll --module bin/Shop.Setup.dll --output woven",
            "The compiler's output. It is never changed."
        ) => Add(_output);

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var input = Input(arguments);
        var folder = arguments.GetRequiredValue(_output);
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"The output '{folder}' is not a folder.");
        }

        var path = Path.Combine(folder, Path.GetFileName(input.AssemblyPath));
        if (input.Files.FirstOrDefault(file => FileIdentity.AreSame(file, path)) is { } overwritten)
        {
            throw new InputException(
                $"The result would overwrite the input '{overwritten}'. Name another folder after --output."
            );
        }

        var result = input.Weave(output);
        Directory.CreateDirectory(folder);
        result.Save(path);

        var classes = result.Plan.DistinctBy(entry => entry.ClassName).Count();
        var changes = PlainText.Count(result.Plan.Count, "change", "changes");
        output.Line($"Wrote {path}: {changes} to {PlainText.Count(classes, "class", "classes")}.", Tone.Good);
        output.Json(
            new JsonObject
            {
                ["assembly"] = input.AssemblyPath,
                ["output"] = path,
                ["classes"] = classes,
                ["changes"] = result.Plan.Count,
                ["warnings"] = Problems.ToJson(result.Warnings),
            }
        );
        return ExitCode.Success;
    }
}
