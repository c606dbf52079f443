using System.IO.Enumeration;
using Plastic.Model;

namespace Plastic.Planning;

/// <summary>Sorts participants: in the order added, except where a constraint moves one.</summary>
internal static class WorkerOrder
{
    public static List<Participant> Sort(List<Participant> added)
    {
        var problems = new List<TransformationProblem>();
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < added.Count; i++)
        {
            if (!ids.Add(added[i].Id))
            {
                problems.Add(
                    Problem(added[i], $"The id '{added[i].Id}' is used twice.", "Give each worker its own id.")
                );
            }
        }

        // Most set-ups have no constraints. They skip the rest, so that start-up need not JIT-compile it.
        return problems.Count == 0 && added.TrueForAll(participant => participant.Constraints.Length == 0)
            ? added
            : Move(added, problems);
    }

    private static List<Participant> Move(List<Participant> added, List<TransformationProblem> problems)
    {
        // For each participant, the indexes of those that must run before it.
        var earlier = added.ConvertAll(_ => new List<int>());

        // Constraints that name a worker come first, and a wildcard yields to them. So when A says "before:*" and
        // B says "before:A", B runs first and there is no cycle.
        Constrain(added, earlier, problems, wildcards: false);
        Constrain(added, earlier, problems, wildcards: true);

        var order = new List<int>();
        var path = new List<int>();
        void Visit(int i)
        {
            if (path.IndexOf(i) is >= 0 and var start)
            {
                var cycle = string.Join(" after ", path[start..].Append(i).Select(j => $"'{added[j].Id}'"));
                problems.Add(Problem(added[i], $"The constraints form a cycle: {cycle}.", "Drop one of them."));
            }
            else if (!order.Contains(i))
            {
                path.Add(i);
                earlier[i].Sort();
                foreach (var predecessor in earlier[i])
                {
                    Visit(predecessor);
                }

                path.Remove(i);
                order.Add(i);
            }
        }

        // The first pass skips a participant that is to come after one not yet placed. That moves it down the list,
        // and the others keep their places. The second pass places whatever is left, and so finds the cycles.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = 0; i < added.Count; i++)
            {
                bool Waits(int j) =>
                    !order.Contains(j)
                    && Array.Exists(added[i].Constraints, constraint => Names(constraint, "after:", added[j].Id));
                var isReady = pass == 1 || !earlier[i].Exists(Waits);
                if (!order.Contains(i) && isReady)
                {
                    Visit(i);

                    // Start again, since one that was skipped may be ready now.
                    i = -1;
                }
            }
        }

        if (problems.Count > 0)
        {
            throw new TransformationException(problems);
        }

        return order.ConvertAll(i => added[i]);
    }

    private static void Constrain(
        List<Participant> added,
        List<List<int>> earlier,
        List<TransformationProblem> problems,
        bool wildcards
    )
    {
        var named = earlier.ConvertAll(list => new List<int>(list));
        for (var i = 0; i < added.Count; i++)
        {
            foreach (var constraint in added[i].Constraints.Where(constraint => constraint.Contains('*') == wildcards))
            {
                var isBefore = constraint.TrimStart().StartsWith("before:", StringComparison.OrdinalIgnoreCase);
                var kind = isBefore ? "before:" : "after:";
                problems.AddRange(Mistakes(added[i], constraint, kind, added));
                for (var j = 0; j < added.Count; j++)
                {
                    if (!Names(constraint, kind, added[j].Id))
                    {
                        continue;
                    }

                    var first = isBefore ? i : j;
                    var second = isBefore ? j : i;
                    var yields =
                        wildcards && (Reaches(named, first, second, []) || added[j].Constraints.Contains(constraint));
                    if (!yields)
                    {
                        earlier[second].Add(first);
                    }
                }
            }
        }
    }

    private static IEnumerable<TransformationProblem> Mistakes(
        Participant participant,
        string constraint,
        string kind,
        List<Participant> added
    )
    {
        var patterns = Patterns(constraint, kind);
        if (patterns.Length == 0)
        {
            yield return Problem(
                participant,
                $"The constraint '{constraint}' is not understood.",
                "Write before:Id or after:Id."
            );
        }

        foreach (var pattern in patterns)
        {
            if (!pattern.Contains('*') && !added.Exists(other => Matches(pattern, other.Id)))
            {
                var known = string.Join(", ", added.Select(other => other.Id));
                yield return Problem(
                    participant,
                    $"The constraint '{constraint}' names '{pattern}', which is no worker's id.",
                    $"The ids are: {known}."
                );
            }
        }
    }

    private static bool Reaches(List<List<int>> earlier, int from, int to, HashSet<int> seen) =>
        from == to || (seen.Add(from) && earlier[from].Exists(next => Reaches(earlier, next, to, seen)));

    private static string[] Patterns(string constraint, string kind) =>
        constraint.TrimStart().StartsWith(kind, StringComparison.OrdinalIgnoreCase)
            ? constraint
                .TrimStart()[kind.Length..]
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : [];

    private static bool Names(string constraint, string kind, string id) =>
        Array.Exists(Patterns(constraint, kind), pattern => Matches(pattern, id));

    private static bool Matches(string pattern, string id) => FileSystemName.MatchesSimpleExpression(pattern, id);

    private static TransformationProblem Problem(Participant participant, string cause, string remedy) =>
        new ProblemSite(Worker: participant.Id).Problem(Codes.WorkerOrder, cause, remedy);
}
