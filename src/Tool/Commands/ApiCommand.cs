using System.CommandLine;
using Plastic.Tool.Api.Reading;
using Plastic.Tool.Cli;
using Plastic.Tool.Weaving;

namespace Plastic.Tool.Commands;

/// <summary>What the <c>api</c> commands share: the options that say how to read an assembly.</summary>
internal abstract class ApiCommand : ToolCommand
{
    private readonly Option<string[]> _references = WorkerCommand.ReferenceOption();
    private readonly Option<bool> _transformed = new("--transformed")
    {
        Description = "Use the API that the library has after its workers ran. This runs the workers.",
    };
    private readonly Option<string[]> _modules = new("--module")
    {
        Description = "With --transformed: an assembly with the IPlasticModule to run. May be repeated.",
        HelpName = "FILE",
    };
    private readonly Option<bool> _allowMissing = new("--allow-missing")
    {
        Description = "Go on without a dependency that is missing, and say what went unchecked.",
    };

    protected ApiCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(_references);
        Add(_transformed);
        Add(_modules);
        Add(_allowMissing);
    }

    /// <summary>Whether a missing dependency never stops the command.</summary>
    protected virtual bool AlwaysAllowsMissing => false;

    protected bool UsesWorkers(ParseResult arguments) =>
        arguments.GetValue(_transformed) || arguments.GetValue(_modules) is [_, ..];

    protected DependencySearch Search(ParseResult arguments, Output output) =>
        new()
        {
            Folders = arguments.GetValue(_references) ?? [],
            PackageFolder = output.Environment.Variable("NUGET_PACKAGES"),
            AllowsMissing = AlwaysAllowsMissing || arguments.GetValue(_allowMissing),
        };

    protected ApiSurface ReadSurface(string path, ParseResult arguments, Output output)
    {
        var search = Search(arguments, output);
        var input = new WeaveInput(path, arguments.GetValue(_modules) ?? [], search.Folders);
        if (!arguments.GetValue(_transformed) && input.Modules.Count > 0)
        {
            throw new InputException("--module has no effect without --transformed. Add that, or leave it out.");
        }

        if (!arguments.GetValue(_transformed) || input.ReadPlan() is not null)
        {
            return output.WithProgress($"Reading {Path.GetFileName(path)}", () => ApiSurface.Read(path, search));
        }

        var besideOriginal = search with { Folders = [.. input.Folders, AppContext.BaseDirectory] };
        var image = WovenCopy.Read(input.Weave(output), path, AssemblyImage.FromFile);
        return ApiSurface.Read(image with { Name = path }, besideOriginal);
    }

    /// <summary>
    /// Reads those of a solution's libraries that <c>--transformed</c> has no workers for, by path. If no library has
    /// any, it reads none, and transforming them then says what is missing.
    /// </summary>
    protected Dictionary<string, ApiSurface> WithoutWorkers(List<string> paths, ParseResult arguments, Output output)
    {
        if (!arguments.GetValue(_transformed) || arguments.GetValue(_modules) is [_, ..])
        {
            return [];
        }

        var plain = paths
            .Where(path => new WeaveInput(path, [], []).ReadPlan() is null)
            .Select(path => KeyValuePair.Create(path, ApiSurface.Read(path, Search(arguments, output))))
            .Where(library => !library.Value.HasAttribute(typeof(PlasticModuleAttribute).FullName!))
            .ToDictionary();
        return plain.Count < paths.Count ? plain : [];
    }

    /// <summary>These options as they were given, for a command line that the user may paste.</summary>
    protected IEnumerable<string> ReadingOptions(ParseResult arguments) =>
        [
            .. Repeat(_transformed, arguments),
            .. Repeat(_modules, arguments),
            .. Repeat(_references, arguments),
            .. Repeat(_allowMissing, arguments),
        ];

    protected static IEnumerable<string> Repeat(Option<bool> flag, ParseResult arguments) =>
        arguments.GetValue(flag) ? [flag.Name] : [];

    protected static IEnumerable<string> Repeat(Option option, ParseResult arguments) =>
        (arguments.GetResult(option)?.Tokens ?? []).Select(token =>
            $"{option.Name} {PlainText.ShellPath(token.Value)}"
        );
}
