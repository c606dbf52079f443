using Microsoft.Extensions.Logging.Abstractions;
using Plastic.Embedding;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Plans;

namespace Plastic.Starting;

/// <summary>Decides whether an assembly starts although its workers did not repeat the build, and says why.</summary>
internal sealed class Verdict(
    string assembly,
    BuildRecord record,
    Planner planner,
    Upgrade upgrade,
    List<Difference> differences
)
{
    /// <summary>Turns the warning into an error for every assembly of a program, whatever its modules say.</summary>
    private const string StrictSwitch = "Plastic.StrictStartUp";

    private BuilderSettings Settings => planner.Settings;

    private bool IsStrict =>
        Settings.Options.HasFlag(TransformationOptions.StrictStartUp)
        || (AppContext.TryGetSwitch(StrictSwitch, out var isOn) && isOn);

    /// <summary>Throws if the assembly must not start, and otherwise gives the warning.</summary>
    /// <param name="isRehearsal">Whether the build is trying start-up out, when no difference is acceptable.</param>
    public void Apply(bool isRehearsal)
    {
        var errors = isRehearsal || !upgrade.HasHappened ? ErrorsOfSameWorkers(isRehearsal) : ErrorsOfNewerWorkers();
        if (errors.Count > 0)
        {
            throw new TransformationException(errors);
        }

        var warning = Warning();
        if (IsStrict)
        {
            throw new TransformationException(warning);
        }

        if (Settings.Logging is NullLoggerFactory)
        {
            Console.Error.WriteLine($"warning {warning}");
        }
        else
        {
            WarningLog.Write(Settings.Logging, warning);
        }
    }

    private static string Describe(WorkerCall? call) =>
        call is null ? "nothing more" : $"{call.Verb} {call.Member} {call.Detail}".TrimEnd();

    private static string MembersOf(IEnumerable<Difference> found)
    {
        var names = found.Select(difference => $"{difference.Plan.Name}.{difference.Call.Member}".TrimEnd('.'));
        return string.Join(", ", names.Distinct());
    }

    /// <summary>
    /// The same code that asks for more depends on its environment, and would lack advice only there.
    /// </summary>
    private List<TransformationProblem> ErrorsOfSameWorkers(bool isRehearsal)
    {
        if (planner.Problems.Count > 0)
        {
            return planner.Problems;
        }

        var remedy = $"Keep what workers ask for the same in every run, and build '{assembly}' again.";
        var errors = Errors(difference => isRehearsal || difference.IsUnmet || difference.LacksObject, remedy);
        if (!SettingsText.Describes(record.Settings, Settings))
        {
            errors.Insert(0, new ProblemSite().Problem(Codes.StartUpDiffers, DescribeSettings(), remedy));
        }

        return errors;
    }

    private List<TransformationProblem> ErrorsOfNewerWorkers()
    {
        var remedy = $"Build '{assembly}' again with these workers, or go back to those that it was built with.";
        var errors = Errors(difference => difference.LacksObject, remedy);

        // A worker that threw is the likely reason why an object is missing.
        return errors.Count == 0 ? errors : [.. errors, .. planner.Problems];
    }

    /// <summary>One error for each worker and class that has a fatal difference.</summary>
    private List<TransformationProblem> Errors(Func<Difference, bool> isFatal, string remedy) =>
        [
            .. differences
                .GroupBy(difference => (difference.Plan, difference.Call.Worker))
                .Where(group => group.Any(isFatal))
                .Select(group => Error([.. group], group.First(isFatal), remedy)),
        ];

    private TransformationProblem Error(List<Difference> found, Difference fatal, string remedy)
    {
        var now = fatal.Now ?? found.Select(difference => difference.Now).FirstOrDefault(call => call is not null);
        var then = fatal.Then ?? found.Select(difference => difference.Then).FirstOrDefault(call => call is not null);
        var change =
            Describe(now) == Describe(then)
                ? $"{Describe(now)}, but not as the build had it"
                : $"{Describe(now)}, where the build had {Describe(then)}";
        var sentences = new List<string>
        {
            $"At start-up the worker asks for something other than at build time: {change}.",
        };
        foreach (var kind in found.GroupBy(difference => difference.Kind))
        {
            sentences.Add(Explain(kind.Key, MembersOf(kind)));
        }

        sentences.Add($"The worker is from {upgrade.DescribeAssemblyOf(fatal.Call.Worker)}.");
        sentences.Add(upgrade.DescribePlastic());

        var member = fatal.Call.Member.Length == 0 ? null : fatal.Call.Member;
        var site = fatal.Plan.Site with { Member = member, Worker = fatal.Call.Worker };
        return site.Problem(Codes.StartUpDiffers, Join(sentences), remedy);
    }

    private static string Explain(DifferenceKind kind, string members) =>
        kind switch
        {
            DifferenceKind.Missing => $"Woven code needs an object that is not supplied, for {members}.",
            DifferenceKind.Undecided => $"The classes of the objects do not tell which was woven in, for {members}.",
            DifferenceKind.ObjectsReordered or DifferenceKind.CodeReordered => $"The order differs on {members}.",
            _ => "",
        };

    private static string Join(IEnumerable<string> sentences) =>
        string.Join(' ', sentences.Where(sentence => sentence.Length > 0));

    private TransformationProblem Warning()
    {
        var sentences = new List<string> { $"'{assembly}' is woven for other calls than its workers make now." };
        foreach (var worker in differences.GroupBy(difference => difference.Call.Worker))
        {
            var origin = upgrade.DescribeAssemblyOf(worker.Key);
            sentences.Add($"Worker '{worker.Key}', from {origin}, differs on {MembersOf(worker)}.");
        }

        sentences.AddRange(planner.Problems.Select(problem => $"{problem.Code}: {problem.Message}"));
        if (!SettingsText.Describes(record.Settings, Settings))
        {
            sentences.Add(DescribeSettings());
        }

        sentences.Add(upgrade.DescribePlastic());
        var remedy = $"Build '{assembly}' again: until then it can only run as it was woven.";
        return new ProblemSite().Problem(Codes.WovenForOlderWorkers, Join(sentences), remedy);
    }

    private string DescribeSettings() =>
        $"The module now has {SettingsText.Of(Settings)}, where the build had {record.Settings}.";
}
