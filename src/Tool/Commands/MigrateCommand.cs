using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Bridge;
using Plastic.Tool.Cli;
using Plastic.Tool.Migrating;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic migrate</c>.</summary>
internal sealed class MigrateCommand : ToolCommand
{
    private readonly Argument<string> _assembly = new("WORKERS_ASSEMBLY")
    {
        Description = "The compiled workers. They are read, never run.",
    };
    private readonly Option<int?> _maxLegacy = new("--max-legacy")
    {
        Description = "Fail if more old workers than this are left.",
        HelpName = "N",
    };
    private readonly Option<string[]> _references = WorkerCommand.ReferenceOption();
    private readonly Option<string[]> _modules = new("--module")
    {
        Description = "Another assembly that adds the workers, to read their dialects from. May be repeated.",
        HelpName = "FILE",
    };
    private readonly Option<string> _dialect = new("--dialect")
    {
        Description = "Tapestry50, Tapestry51 or Tapestry52: the dialect of each worker for which none is found.",
        HelpName = "NAME",
    };

    public MigrateCommand()
        : base(
            "migrate",
            "Lists each old worker's legacy calls, with the Plastic call that replaces each.",
            "plastic migrate bin/Shop.OldWorkers.dll --max-legacy 10"
        )
    {
        Add(_assembly);
        Add(_maxLegacy);
        Add(_modules);
        Add(_dialect);
        Add(_references);
    }

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var path = arguments.GetRequiredValue(_assembly);
        var limit = arguments.GetValue(_maxLegacy);
        if (limit < 0)
        {
            throw new InputException($"--max-legacy takes a number from 0 up, not {limit}.");
        }

        var survey = output.WithProgress($"Reading {Path.GetFileName(path)}", () => Read(path, arguments, output));
        if (survey.Workers.Count <= limit && survey.MissingBase is { } missing)
        {
            throw new InputException(
                $"The old workers cannot be counted: the assembly {missing}, which has a base type, "
                    + "was not found. Name its folder with --reference."
            );
        }

        foreach (var warning in survey.Warnings)
        {
            output.Diagnostic($"warning: {warning}", Tone.Warning);
        }

        foreach (var worker in survey.Workers)
        {
            Show(worker.Dialect.Name is { } dialect ? $"{worker.Name} ({dialect})" : worker.Name, worker.Uses, output);
        }

        if (survey.OtherUses.Count > 0)
        {
            Show("Outside any worker", survey.OtherUses, output);
        }

        var failed = survey.Workers.Count > limit;
        Summarise(survey.Workers.Count, limit, output);
        output.Json(
            new JsonObject
            {
                ["result"] = failed ? "failed" : "passed",
                ["assembly"] = path,
                ["legacyWorkers"] = survey.Workers.Count,
                ["maxLegacy"] = limit,
                ["workers"] = survey.Workers.ToJsonArray(worker => new JsonObject
                {
                    ["name"] = worker.Name,
                    ["dialect"] = worker.Dialect.Name,
                    ["uses"] = worker.Uses.ToJsonArray(ToJson),
                }),
                ["otherUses"] = survey.OtherUses.ToJsonArray(ToJson),
                ["warnings"] = survey.Warnings.ToJsonArray(warning => warning),
            }
        );
        return failed ? ExitCode.Failed : ExitCode.Success;
    }

    private Survey Read(string path, ParseResult arguments, Output output)
    {
        var assumed = arguments.GetValue(_dialect) is { } name ? DialectNamed(name) : null;
        var folders = arguments.GetValue(_references) ?? [];
        var packages = output.Environment.Variable("NUGET_PACKAGES");
        var survey = Survey.Read(path, folders, packages);
        var registrations = new Registrations();
        foreach (var file in (arguments.GetValue(_modules) ?? []).Prepend(path))
        {
            registrations.Read(file, folders, packages);
        }

        return survey.WithDialects(registrations, assumed);
    }

    private static Dialect DialectNamed(string name) =>
        Dialect.All.FirstOrDefault(dialect => name.Equals(dialect.Name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--dialect takes Tapestry50, Tapestry51 or Tapestry52, not '{name}'.");

    private static void Summarise(int workers, int? limit, Output output)
    {
        var left = $"{PlainText.Count(workers, "old worker is", "old workers are")} left";
        if (limit is null)
        {
            output.Line($"{left}.", Tone.Good);
            return;
        }

        var summary = $"{left}, and the limit is {limit}.";
        if (workers <= limit)
        {
            output.Line($"Passed: {summary}", Tone.Good);
            return;
        }

        output.Line($"Failed: {summary}", Tone.Bad);
        output.Annotate("Too many old workers", summary);
    }

    private static void Show(string heading, IReadOnlyList<LegacyUse> uses, Output output)
    {
        output.Line(heading, Tone.Heading);
        var placeWidth = uses.Select(use => use.Place.Length).DefaultIfEmpty().Max();
        var memberWidth = uses.Select(use => use.Member.Length).DefaultIfEmpty().Max();
        foreach (var use in uses)
        {
            output.Line(
                $"  {use.Place.PadRight(placeWidth)}  {use.Member.PadRight(memberWidth)}  -> {use.Replacement}"
            );
        }

        output.Line();
    }

    private static JsonObject ToJson(LegacyUse use) =>
        new()
        {
            ["member"] = use.Member,
            ["replacement"] = use.Replacement,
            ["method"] = use.Method,
            ["file"] = use.File,
            ["line"] = use.Line,
        };
}
