using System.Globalization;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Finds the existing calls that [OverloadResolutionPriority] moves to another overload.</summary>
internal static class PriorityRules
{
    /// <summary>Returns each overload of the baseline that loses calls, with the reason.</summary>
    public static IEnumerable<(Declaration Overload, Finding Finding)> Compare(Pairing members, Scope scope)
    {
        var kept = members.Pairs.Select(pair => new Overload(pair.Before, pair.After));
        var all = kept.Concat(members.Added.Select(added => new Overload(null, added)));
        return from overloads in all.GroupBy(overload => overload.After.Name)
            where overloads.Any(overload => overload.Priority != overload.OldPriority)
            from contest in Contests([.. overloads], scope)
                .Where(pair => TakesCalls(pair.Rival, pair.Loser, scope))
                .DistinctBy(pair => pair.Loser)
            let loser = contest.Loser
            let rival = contest.Rival
            select (
                loser.Before!,
                Finding.Breaking(
                    $"By their priorities, calls of {loser.After.Text} now go to {rival.After.Text} once recompiled."
                )
            );
    }

    // The pairs that may share a call. Most overloads take unrelated first arguments, so not every pair is tried.
    private static IEnumerable<(Overload Rival, Overload Loser)> Contests(List<Overload> overloads, Scope scope)
    {
        var byFirstType = overloads.ToLookup(overload => OverloadRules.PlainFirstType(overload.After, scope));
        foreach (var sameType in byFirstType)
        {
            var supertypes = sameType.Key is null
                ? []
                : scope.After.SupertypesOf(sameType.Key).Select(type => type.Type.Name).Append("object");
            var related = sameType.Key is null
                ? overloads
                : [.. sameType, .. supertypes.SelectMany(name => byFirstType[name])];
            foreach (var (one, other) in sameType.SelectMany(_ => related, (one, other) => (one, other)))
            {
                yield return (one, other);
                yield return (other, one);
            }
        }
    }

    private static bool TakesCalls(Overload rival, Overload loser, Scope scope)
    {
        if (rival == loser || loser.Before is null)
        {
            return false;
        }

        var lead = rival.Priority.CompareTo(loser.Priority);
        if (rival.Before is null)
        {
            return lead > 0
                && OverloadRules.Beats(loser.After, rival.After, scope)
                && !OverloadRules.AreEqual(loser.After, rival.After, scope);
        }

        var oldLead = rival.OldPriority.CompareTo(loser.OldPriority);
        if (lead <= oldLead)
        {
            return false;
        }

        // With a higher priority, the loser had the calls that the rival fits better. Otherwise it had only its own.
        var takesItsOwnBack = oldLead < 0 && OverloadRules.Beats(rival.After, loser.After, scope);
        return takesItsOwnBack || (lead > 0 && OverloadRules.Beats(loser.After, rival.After, scope));
    }

    private static int PriorityOf(Declaration? member)
    {
        var attribute = member?.Attributes.FirstOrDefault(attribute => attribute.Name == KnownAttributes.Priority);
        return
            attribute is { Arguments: [var argument] }
            && int.TryParse(argument.Text, CultureInfo.InvariantCulture, out var priority)
            ? priority
            : 0;
    }

    private sealed class Overload(Declaration? before, Declaration after)
    {
        public Declaration? Before => before;
        public Declaration After => after;
        public int OldPriority { get; } = PriorityOf(before);
        public int Priority { get; } = PriorityOf(after);
    }
}
