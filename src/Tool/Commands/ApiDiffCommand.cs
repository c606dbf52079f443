using System.CommandLine;
using System.Text.Json.Nodes;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Packages;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Commands;

/// <summary><c>plastic api diff</c>.</summary>
internal sealed class ApiDiffCommand : ApiCommand
{
    private readonly Argument<string> _old = new("OLD") { Description = "The earlier assembly or .nupkg file." };
    private readonly Argument<string> _new = new("NEW") { Description = "The later one." };
    private readonly ApiVerdict _verdict;

    public ApiDiffCommand()
        : base(
            "diff",
            "Compares the public APIs of two assemblies or two packages, and fails on any difference.",
            "plastic api diff Shop.1.0.0.nupkg Shop.1.1.0.nupkg --allow-additions"
        )
    {
        Add(_old);
        Add(_new);
        _verdict = new ApiVerdict(this);
    }

    protected override bool AlwaysAllowsMissing => true;

    public override ExitCode Run(ParseResult arguments, Output output)
    {
        var older = arguments.GetRequiredValue(_old);
        var newer = arguments.GetRequiredValue(_new);
        var (report, passed) = _verdict.Show(Compare(older, newer, arguments, output), older, arguments, output);
        ApiOutput.End(
            output,
            report,
            new JsonObject
            {
                ["result"] = passed ? "passed" : "failed",
                ["assembly"] = newer,
                ["baseline"] = older,
            }
        );
        return passed ? ExitCode.Success : ExitCode.Failed;
    }

    private ApiReport Compare(string older, string newer, ParseResult arguments, Output output)
    {
        if (PackageFile.IsPackage(older) != PackageFile.IsPackage(newer))
        {
            throw new InputException("Name two assemblies or two .nupkg files, not one of each.");
        }

        if (!PackageFile.IsPackage(older))
        {
            var before = ReadSurface(older, arguments, output);
            var after = ReadSurface(newer, arguments, output);
            return output.WithProgress("Comparing", () => ApiLock.Compare(before, after));
        }

        if (UsesWorkers(arguments))
        {
            throw new InputException("A package is compared as it is shipped. Leave out --transformed and --module.");
        }

        return output.WithProgress("Comparing", () => PackageDiff.Compare(older, newer, Search(arguments, output)));
    }
}
