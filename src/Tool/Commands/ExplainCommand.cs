using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Cli;
using Plastic.Tool.Explaining;
using Plastic.Tool.Weaving;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic explain</c>.</summary>
internal sealed class ExplainCommand : WorkerCommand
{
    private readonly Option<string> _class = new("--class")
    {
        Description = "Show this class alone. Its namespace may be left out.",
        HelpName = "NAME",
    };
    private readonly Option<bool> _source = new("--source") { Description = "Also show each transformed class as C#." };

    public ExplainCommand()
        : base(
            "explain",
            "Shows which worker did what to each class, and the order in which each method's parts run.",
            "plastic explain bin/Shop.Components.dll --module bin/Shop.Setup.dll --class CartPage",
            "A woven assembly, which is only read, or one whose workers are to be run."
        )
    {
        Add(_class);
        Add(_source);
    }

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var input = Input(arguments);
        var recorded = input.ReadPlan();
        var woven = recorded is null ? input.Weave(output) : null;
        var calls = (recorded ?? woven!.Plan).ToLookup(entry => entry.ClassName);
        var names = arguments.GetValue(_class) is { } wanted
            ? ClassNames.Find(input.AssemblyPath, wanted)
            : [.. calls.Select(group => group.Key)];

        Dictionary<string, string> Decompile(string path) =>
            output.WithProgress("Decompiling", () => ClassSource.Decompile(path, input.Folders, names));
        Dictionary<string, string> sources = [];
        if (arguments.GetValue(_source))
        {
            sources = woven is null
                ? Decompile(input.AssemblyPath)
                : WovenCopy.Read(woven, input.AssemblyPath, Decompile);
        }

        var classes = names.ConvertAll(name =>
            Explanation.Of(name, [.. calls[name]]) with
            {
                Source = sources.GetValueOrDefault(name),
            }
        );

        ExplanationReport.Write(classes, output);
        output.Json(
            new JsonObject
            {
                ["assembly"] = input.AssemblyPath,
                ["classes"] = classes.ToJsonArray(ExplanationReport.ToJson),
            }
        );
        return ExitCode.Success;
    }
}
