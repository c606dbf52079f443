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

        // Start-up pays for each method that it runs, and most set-ups have no constraints.
        return problems.Count == 0 && added.TrueForAll(participant => participant.Constraints.Length == 0)
            ? added
            : Move(added, problems);
    }

    private static List<Participant> Move(List<Participant> added, List<TransformationProblem> problems)
    {
        var earlier = added.ConvertAll(_ => new List<int>());

        // Named constraints first: a wildcard yields to them, so that "before:*" and another's "before:ThatOne" agree.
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
                earlier[i].ForEach(Visit);
                path.Remove(i);
                order.Add(i);
            }
        }

        // One that only waits for later ones moves down; the others keep their places.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = 0; i < added.Count; i++)
            {
                bool Waits(int j) =>
                    !order.Contains(j)
                    && Array.Exists(added[i].Constraints, constraint => Names(constraint, "after:", added[j].Id));
                if (!order.Contains(i) && (pass == 1 || !earlier[i].Exists(Waits)))
                {
                    Visit(i);
                    i = -1;
                }
            }
        }

        return problems.Count > 0 ? throw new TransformationException(problems) : order.ConvertAll(i => added[i]);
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
                var kind = constraint.TrimStart().StartsWith("before:", StringComparison.OrdinalIgnoreCase)
                    ? "before:"
                    : "after:";
                if (Patterns(constraint, kind) is not { Length: > 0 } patterns)
                {
                    problems.Add(
                        Problem(
                            added[i],
                            $"The constraint '{constraint}' is not understood.",
                            "Write before:Id or after:Id."
                        )
                    );
                    continue;
                }

                foreach (
                    var unknown in patterns.Where(pattern =>
                        !pattern.Contains('*') && !added.Exists(other => Matches(pattern, other.Id))
                    )
                )
                {
                    var known = string.Join(", ", added.Select(other => other.Id));
                    problems.Add(
                        Problem(
                            added[i],
                            $"The constraint '{constraint}' names '{unknown}', which is no worker's id.",
                            $"The ids are: {known}."
                        )
                    );
                }

                for (var j = 0; j < added.Count; j++)
                {
                    var (first, second) = kind == "before:" ? (i, j) : (j, i);
                    if (
                        Names(constraint, kind, added[j].Id)
                        && !(
                            wildcards
                            && (Reaches(named, first, second, []) || added[j].Constraints.Contains(constraint))
                        )
                    )
                    {
                        earlier[second].Add(first);
                    }
                }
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
