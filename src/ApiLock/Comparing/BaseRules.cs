using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Judges a change to the base list of a type, by the supertypes and the members that it gains and loses.
/// </summary>
internal static class BaseRules
{
    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope outer)
    {
        if (before.Bases.Select(type => type.Text).SequenceEqual(after.Bases.Select(type => type.Text)))
        {
            return [];
        }

        // The classes above it are judged in their own places, so a long chain of them need not be walked.
        if (outer.After.BaseClassOf(after.Id) != "object" && OnlyGainsInterfaces(before, after, outer))
        {
            return after
                .Bases.ExceptBy(before.Bases.Select(type => type.Text), type => type.Text)
                .Select(type =>
                    Finding.Safe($"It now lists the base {type.Text}, which asks nothing new of existing code.")
                );
        }

        // The scope already has the type's own parameters, under their new names.
        var scope = outer with { Owner = before };
        var old = scope.Before.SupertypesOf(before.Id).Select(supertype => Renamed(supertype.Type, scope)).ToList();
        var supertypes = scope.After.SupertypesOf(after.Id);
        var known = old.Select(scope.Identity).ToHashSet();
        var gained = supertypes.Where(supertype => !known.Contains(scope.Identity(supertype.Type)));
        List<Finding> findings =
        [
            .. Lost(before, after, old, scope),
            .. gained.SelectMany(supertype => Gained(after, supertype, scope)),
        ];
        return findings.Count > 0 ? findings : [Finding.Safe("It lists its bases differently, and has the same ones.")];
    }

    private static bool OnlyGainsInterfaces(Declaration before, Declaration after, Scope scope)
    {
        var kept = after.Bases.Select(type => type.Text).ToHashSet();
        return after.Bases.Count > before.Bases.Count
            && before.Bases.All(type => kept.Contains(type.Text))
            && scope.Before.BaseClassOf(before.Id) == scope.After.BaseClassOf(after.Id);
    }

    private static TypeShape Renamed(TypeShape type, Scope scope) =>
        scope.Renames.ChangesNothing ? type : TypeShape.Parse(scope.Renames.ApplyTo(type.Text));

    private static IEnumerable<Finding> Lost(Declaration before, Declaration after, List<TypeShape> old, Scope scope)
    {
        var supertypes = scope.After.SupertypesOf(after.Id);
        var current = supertypes.Select(supertype => supertype.Type).ToLookup(scope.Identity);

        // What a base from a missing assembly brings is unknown, so only the type's own list can be judged.
        var judged = supertypes.Any(supertype => supertype.Entry is null) ? before.Bases : old;
        foreach (var type in judged)
        {
            var same = current[scope.Identity(type)].FirstOrDefault();
            var wasListed = before.Bases.Any(listed => listed.Text == type.Text);
            if (same is null)
            {
                yield return Finding.Breaking(
                    $"It no longer derives from or implements {type.Text}, so conversions to that type fail."
                );
            }
            else if (wasListed && same.Text != type.Text)
            {
                yield return Finding.Breaking(
                    $"Its base {type.Text} became {same.Text}, so conversions to that type now warn."
                );
            }
            else if (wasListed && !after.Bases.Any(listed => listed.Text == type.Text))
            {
                yield return Finding.Safe($"It now inherits {type.Text} through its base.");
            }
        }
    }

    private static List<Finding> Gained(Declaration type, Supertype supertype, Scope scope)
    {
        var change = $"It gains the base {supertype.Type.Text}";
        var burdens = new List<Finding>();
        if (supertype.IsInterface == scope.InInterface)
        {
            burdens.AddRange(
                scope
                    .Gained.Burdens(type, supertype, scope)
                    .Select(found => Explain(change, found.Member, found.Burden, scope))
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
}
