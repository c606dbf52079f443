using System.CommandLine;
using Plastic.Tool.Cli;
using Plastic.Tool.Weaving;

namespace Plastic.Tool.Commands;

/// <summary>A command whose input is an assembly that workers may be run on.</summary>
internal abstract class WorkerCommand : ToolCommand
{
    private readonly Argument<string> _assembly = new("ASSEMBLY");
    private readonly Option<string[]> _references = ReferenceOption();
    private readonly Option<string[]> _modules = new("--module")
    {
        Description =
            "An assembly with the IPlasticModule to run, in place of the one that ASSEMBLY names. May be repeated.",
        HelpName = "FILE",
    };

    protected WorkerCommand(string name, string description, string example, string assemblyDescription)
        : base(name, description, example)
    {
        _assembly.Description = assemblyDescription;
        Add(_assembly);
        Add(_modules);
        Add(_references);
    }

    public static Option<string[]> ReferenceOption() =>
        new("--reference")
        {
            Description = "Another folder to find dependencies in. May be repeated.",
            HelpName = "DIR",
        };

    protected WeaveInput Input(ParseResult arguments) =>
        new(
            arguments.GetRequiredValue(_assembly),
            arguments.GetValue(_modules) ?? [],
            arguments.GetValue(_references) ?? []
        );
}
