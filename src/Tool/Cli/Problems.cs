using System.Text.Json.Nodes;

namespace Plastic.Tool.Cli;

/// <summary>Prints what the engine reports.</summary>
internal static class Problems
{
    public const string MissingDependency = "PLA003";
    public const string BadModule = "PLA008";

    // The problems that are in the input, not in the workers: a bad file, a missing dependency or module, a later
    // format.
    private static readonly string[] BadInputCodes =
    [
        "PLA001",
        "PLA002",
        MissingDependency,
        BadModule,
        "PLA032",
        "PLA033",
    ];

    public static ExitCode Report(TransformationException failure, Output output)
    {
        foreach (var problem in failure.Problems)
        {
            output.Diagnostic($"error: {problem}", Tone.Bad);
            output.Annotate(problem.Code, problem.Message, problem.Location?.File, problem.Location?.Line);
        }

        output.Json(new JsonObject { ["error"] = failure.Message, ["problems"] = ToJson(failure.Problems) });
        return failure.Problems.Any(problem => BadInputCodes.Contains(problem.Code))
            ? ExitCode.BadInput
            : ExitCode.Failed;
    }

    public static void Warn(IEnumerable<TransformationProblem> warnings, Output output)
    {
        foreach (var warning in warnings)
        {
            output.Diagnostic($"warning: {warning}", Tone.Warning);
        }
    }

    public static JsonArray ToJson(IEnumerable<TransformationProblem> problems) =>
        problems.ToJsonArray(problem => new JsonObject
        {
            ["code"] = problem.Code,
            ["worker"] = problem.Worker,
            ["class"] = problem.ClassName,
            ["member"] = problem.Member,
            ["file"] = problem.Location?.File,
            ["line"] = problem.Location?.Line,
            ["cause"] = problem.Cause,
            ["remedy"] = problem.Remedy,
        });
}
