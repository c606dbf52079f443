using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Judges a change to the base list of a type, by the supertypes and the members that it gains and loses. A base that
/// both sides have is judged in its own place, so the search stops there.
/// </summary>
internal static class BaseRules
{
    // One would do for the verdict. A few show the cause.
    private const int MaxLostBases = 10;
    private const int MaxGainedBases = 10;

    private static readonly Finding Undecided = Finding.Undecided("Judging the members of its new bases");

    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope outer)
    {
        if (before.Bases.Select(type => type.Text).SequenceEqual(after.Bases.Select(type => type.Text)))
        {
            return [];
        }

        // The scope already has the type's own parameters, under their new names.
        var scope = outer with { Owner = before };
        var old = new Bases(scope.Before.AncestryOf(before.Id), scope.Renames, scope);
        var current = new Bases(scope.After.AncestryOf(after.Id), TypeArguments.None, scope);
        List<Finding> findings = [.. Lost(before, current, scope), .. Relisted(before, after, current)];

        var isBroken = findings.Exists(one => one.IsBreaking);
        IEnumerable<Finding> Gains() => Gained(after, old, isBroken, scope);

        findings.AddRange(scope.Budget.Ask(parts: 1 + after.Bases.Count, Gains, Undecided));
        return findings.Count > 0 ? findings : [Finding.Safe("It lists its bases differently, and has the same ones.")];
    }

    private static IEnumerable<Finding> Lost(Declaration before, Bases current, Scope scope)
    {
        var lost = scope
            .Before.SupertypesOf(before.Id, supertype => current.Find(scope.Renames.ApplyTo(supertype.Type)) is null)
            .Select(supertype => scope.Renames.ApplyTo(supertype.Type));

        // What a base from a missing assembly brings is unknown, so only the type's own list can be judged.
        if (current.Ancestry.IsPartlyUnknown)
        {
            lost = before.Bases.Where(type => current.Find(type) is null);
        }

        return lost.Take(MaxLostBases)
            .Select(type =>
                Finding.Breaking(
                    $"It no longer derives from or implements {type.Text}, so conversions to that type fail."
                )
            );
    }

    private static IEnumerable<Finding> Relisted(Declaration before, Declaration after, Bases current)
    {
        foreach (var type in before.Bases.ExceptBy(after.Bases.Select(type => type.Text), type => type.Text))
        {
            if (current.Find(type) is not { } same)
            {
                continue;
            }

            yield return same.Text == type.Text
                ? Finding.Safe($"It now inherits {type.Text} through its base.")
                : Finding.Breaking($"Its base {type.Text} became {same.Text}, so conversions to that type now warn.");
        }
    }

    private static List<Finding> Gained(Declaration type, Bases old, bool isBroken, Scope scope)
    {
        bool IsGained(Supertype supertype) => old.Find(supertype.Type) is null;

        var nearest = scope.After.SupertypesOf(type.Id, IsGained).Take(MaxGainedBases + 1).ToList();
        var findings = nearest.Take(MaxGainedBases).SelectMany(supertype => Gained(type, supertype, scope)).ToList();

        // The report names only the nearest of many new bases. The others are searched for a first break.
        if (nearest.Count > MaxGainedBases && !isBroken && !findings.Exists(one => one.IsBreaking))
        {
            var breaks = scope
                .Budget.Judging(scope.Gained.BasesToJudge(type, IsGained, scope))
                .DistinctBy(supertype => supertype.Type.Text)
                .Where(IsGained)
                .SelectMany(supertype => Gained(type, supertype, scope))
                .Where(one => one.IsBreaking);
            findings.Add(breaks.FirstOrDefault(Finding.Safe("It gains more bases, which ask nothing new either.")));
        }

        return findings;
    }

    private static List<Finding> Gained(Declaration type, Supertype supertype, Scope scope)
    {
        var change = $"It gains the base {supertype.Type.Text}";
        var burdens = InterfaceRules.ReplacedBodies(change, supertype, scope).ToList();
        if (supertype.IsInterface == scope.InInterface)
        {
            burdens.AddRange(
                scope
                    .Gained.Burdens(type, supertype, scope)
                    .Select(found => Explain(change, found.Member, found.Burden, scope))
            );
        }

        // Without covariant results, as in .NET Standard, a record's copy method returns the topmost record.
        if (type.Has("record") && scope.After.Catalog.CopyTypeOf(type.Id) == supertype.Type.Name)
        {
            burdens.Add(
                Finding.Breaking($"{change}, which its copy method now returns, so compiled uses of 'with' fail.")
            );
        }

        return burdens.Count > 0 ? burdens : [Finding.Safe($"{change}, which asks nothing new of existing code.")];
    }

    private static Finding Explain(string change, Declaration member, Finding burden, Scope scope)
    {
        var isOwed = member.Has("required") || scope.IsAbstract(member);
        return Finding.Breaking(
            isOwed
                ? $"{change}, and existing code does not supply {member.Name}."
                : $"{change}, with {member.Name}. {burden.Reason}"
        );
    }

    /// <summary>Finds a supertype of one side by the type that the runtime sees.</summary>
    private sealed class Bases(Ancestry ancestry, TypeArguments renames, Scope scope)
    {
        public Ancestry Ancestry => ancestry;

        public TypeShape? Find(TypeShape type)
        {
            var identity = scope.Identity(type);
            return ancestry
                .Like(type)
                .Select(one => renames.ApplyTo(one))
                .Where(one => scope.Identity(one) == identity)
                .OrderBy(one => one.Text != type.Text)
                .ThenBy(one => one.Text, StringComparer.Ordinal)
                .FirstOrDefault();
        }
    }
}
