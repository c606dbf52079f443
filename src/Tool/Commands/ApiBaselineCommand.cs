using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Projects;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary>
/// What <c>api check</c> and <c>api accept</c> share: an assembly, a project or a solution, and its baselines.
/// </summary>
internal abstract class ApiBaselineCommand : ApiCommand
{
    private const string DefaultFolder = "api-baselines";
    private readonly Argument<string> _input = new("INPUT")
    {
        Description = "A compiled library, a project or a solution.",
    };
    private readonly Option<string> _baseline = new("--baseline")
    {
        Description =
            $"The file that records the API. For a project or solution, a folder: {DefaultFolder} by default.",
        HelpName = "PATH",
    };
    private readonly Option<bool> _approved = new("--approved")
    {
        Description = "The baseline is a file that PublicApiGenerator wrote, whatever its name.",
    };
    private readonly Option<string[]> _excludedAttributes = new("--exclude-attribute")
    {
        Description = "An attribute that PublicApiGenerator was told to leave out, by its full name. May be repeated.",
        HelpName = "NAME",
    };
    private readonly Option<string> _configuration = new("--configuration", "-c")
    {
        Description = "The configuration of a project or solution, such as Release.",
        HelpName = "NAME",
    };
    private readonly Option<bool> _noBuild = new("--no-build")
    {
        Description = "Use a project's or solution's last build.",
    };

    protected ApiBaselineCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(_input);
        Add(_baseline);
        Add(_approved);
        Add(_excludedAttributes);
        Add(_configuration);
        Add(_noBuild);
    }

    protected string InputPath(ParseResult arguments) => arguments.GetRequiredValue(_input);

    protected string BaselinePath(ParseResult arguments)
    {
        if (arguments.GetValue(_baseline) is { } named)
        {
            if (string.IsNullOrWhiteSpace(named))
            {
                throw new InputException("The path of the baseline is empty.");
            }

            return named;
        }

        if (Directory.Exists(InputPath(arguments)))
        {
            throw new InputException($"'{InputPath(arguments)}' is a folder. Name a solution, a project or a .dll.");
        }

        if (!IsProject(arguments))
        {
            throw new InputException("Name the file that records the assembly's API with --baseline.");
        }

        return Path.Combine(Path.GetDirectoryName(InputPath(arguments)) ?? "", DefaultFolder);
    }

    protected bool IsProject(ParseResult arguments) => ProjectLibraries.IsProjectOrSolution(InputPath(arguments));

    /// <summary>Compares what the arguments name with its baselines, which need not exist.</summary>
    protected LockState Compare(ParseResult arguments, Output output, Func<InputException, bool> ignoresDamage)
    {
        var path = BaselinePath(arguments);
        var options = new BaselineOptions
        {
            IsApproved = arguments.GetValue(_approved),
            ExcludedAttributes = arguments.GetValue(_excludedAttributes) ?? [],
            IgnoresDamage = ignoresDamage,
        };
        if (!IsProject(arguments))
        {
            var surface = ReadSurface(InputPath(arguments), arguments, output);
            var state = output.WithProgress("Comparing", () => LockState.Of(surface, path, options));
            return state with { Report = state.Report.In(library: null, framework: null, path) };
        }

        var libraries = Libraries(arguments, output);
        if (!NamesOneFile(path))
        {
            var isEveryLibrary = ProjectLibraries.IsWholeSolution(InputPath(arguments));
            var plain = WithoutWorkers([.. libraries.Select(library => library.Path)], arguments, output);
            var state = new BaselineFolder(path, options).Compare(libraries, isEveryLibrary, library =>
                plain.GetValueOrDefault(library) ?? ReadSurface(library, arguments, output)
            );
            var notes = libraries
                .Where(library => plain.ContainsKey(library.Path))
                .Select(library => $"{library.AssemblyName} names no module, so it was read as it is compiled.");
            return state with { Report = state.Report with { Unchecked = [.. state.Report.Unchecked.Union(notes)] } };
        }

        if (libraries.DistinctBy(library => library.AssemblyName).Count() > 1)
        {
            throw new InputException(
                $"'{InputPath(arguments)}' has several libraries, so name a folder after --baseline, not a file."
            );
        }

        LockState CompareOne(ProjectLibrary library)
        {
            var state = LockState.Of(ReadSurface(library.Path, arguments, output), path, options);
            return state with { Report = state.Report.In(library.AssemblyName, library.Framework, path) };
        }

        return LockState.Combine([.. libraries.Select(CompareOne)]);
    }

    /// <summary>The command that records the API which these arguments name, ready to paste.</summary>
    protected string AcceptCommandLine(ParseResult arguments, bool allowBreaking)
    {
        List<string> words =
        [
            $"plastic api accept {PlainText.ShellPath(InputPath(arguments))}",
            .. Repeat(_baseline, arguments),
            .. ReadingOptions(arguments),
            .. Repeat(_approved, arguments),
            .. Repeat(_excludedAttributes, arguments),
            .. Repeat(_configuration, arguments),
        ];
        if (allowBreaking)
        {
            words.Add("--allow-breaking");
        }

        return string.Join(' ', words);
    }

    protected JsonObject JsonHeading(ParseResult arguments, string result) =>
        new()
        {
            ["result"] = result,
            ["assembly"] = InputPath(arguments),
            ["baseline"] = BaselinePath(arguments),
        };

    private static bool NamesOneFile(string path) =>
        File.Exists(path) || (!Directory.Exists(path) && path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase));

    private List<ProjectLibrary> Libraries(ParseResult arguments, Output output)
    {
        var project = InputPath(arguments);
        var configuration = arguments.GetValue(_configuration);
        InputFile.Require(project, "project or solution");
        return output.WithProgress($"Finding the libraries of {Path.GetFileName(project)}", () =>
        {
            if (!arguments.GetValue(_noBuild))
            {
                ProjectLibraries.Build(project, configuration);
            }

            return ProjectLibraries.List(project, configuration);
        });
    }
}
