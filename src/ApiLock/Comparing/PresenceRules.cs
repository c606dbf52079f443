using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges a declaration that only one side has, by what consumers see in its place on the other.</summary>
internal static class PresenceRules
{
    public static IEnumerable<Finding> Removed(Declaration before, Scope scope) =>
        DeclarationRules.Reachable(
            before,
            [Finding.Breaking("It was removed or hidden, so code that uses it no longer compiles or loads.")],
            scope
        );

    /// <summary>
    /// The inherited or implied member that callers reach now that the type no longer declares this one.
    /// </summary>
    public static Declaration? FindSubstitute(Declaration before, Scope scope)
    {
        if (scope.Owner is not { Kind: DeclarationKind.Class or DeclarationKind.Struct } owner)
        {
            return null;
        }

        // The runtime looks in base classes for a method, but not for a field or a constructor. It needs no constant.
        var key = scope.OldKey(before);
        var inherited =
            before.IsCallable || before.IsConstant ? scope.Members.InheritedNow(owner, before.Name, key, scope) : [];
        var implied = scope.After.Catalog.ImpliedMembersOf(owner.Id)[before.Name];
        return implied.Where(member => scope.NewKey(member) == key).Concat(inherited).FirstOrDefault();
    }

    public static IEnumerable<Finding> Substituted(Declaration original, Declaration substitute, Scope outer)
    {
        var scope = outer.With(original, substitute);
        var before = original.Substitute(scope.Renames);
        var reason =
            substitute.Container == before.Container
                ? "The compiler now supplies it for the record."
                : $"It is now inherited from {Display(substitute.Container)}.";
        var breaks = before.Has("override")
            ? InheritanceRules.OverrideRemoved(before, substitute, scope)
            : DeclarationRules.Differences(before, InheritedTupleNames.Restore(before, substitute, scope), scope);
        var findings = breaks.Where(finding => finding.IsBreaking).ToList();
        var hidden = before.IsOverride ? null : FindInherited(scope.OldKey(original), before.Name, scope);
        if (hidden is not null && scope.IsOverridden(before))
        {
            findings.Add(InheritanceRules.NoLongerHides);
        }

        if (
            hidden?.Container == substitute.Container
            && InterfaceRules.LeadingTo(before, scope.Before, scope).FirstOrDefault() is { } listed
        )
        {
            findings.Add(Finding.Breaking($"Calls through {listed.Text} now reach the member that it hid."));
        }

        return DeclarationRules.Reachable(before, [.. findings, Finding.Safe(reason)], scope);
    }

    public static IEnumerable<Finding> Added(Declaration after, Scope scope)
    {
        if (after.Kind == DeclarationKind.Unreadable)
        {
            return [Finding.Unclassified];
        }

        var breaks = DeclarationRules.Reachable(after, [.. Burdens(after, scope)], scope);
        return breaks.Count > 0 ? breaks : [Finding.Safe(DescribeAddition(after, scope))];
    }

    /// <summary>
    /// The ways in which a member that the enclosing type now declares or inherits breaks existing code.
    /// </summary>
    public static IEnumerable<Finding> Burdens(Declaration after, Scope scope)
    {
        if (scope.Owner is not { } owner)
        {
            return [];
        }

        if (after.Kind == DeclarationKind.Constructor)
        {
            var replacesDefault = owner.Kind == DeclarationKind.Struct && after.Parameters.Count == 0;
            return replacesDefault
                ?
                [
                    Finding.Breaking(
                        "It is a new parameterless constructor, so 'new' no longer gives the struct's default value."
                    ),
                ]
                : [];
        }

        return OwnBurdens(after, owner, scope)
            .Concat(scope.InheritedOverloads.TakenBy(new Overload(null, after), scope))
            .Concat(scope.ShadowedExtensions.TakenBy(after, scope));
    }

    // The burdens of a member, apart from the calls that it takes from other overloads.
    private static IEnumerable<Finding> OwnBurdens(Declaration after, Declaration owner, Scope scope)
    {
        if (FindInherited(scope.NewKey(after), after.Name, scope) is { } inherited)
        {
            var inner = scope.With(inherited, after);
            return InheritanceRules
                .Replaced(inherited.Substitute(inner.Renames), after, inner)
                .Where(finding => finding.IsBreaking);
        }

        return Burden(after, owner, scope) is { } reason ? [Finding.Breaking(reason)] : [];
    }

    private static string? Burden(Declaration after, Declaration owner, Scope scope)
    {
        if (after.Has("required") && !after.IsOverride && scope.IsCreated)
        {
            return "It is a new required member, which code that creates the type does not set.";
        }

        if (scope.MustBeSupplied(after))
        {
            return "It is a new abstract member, which existing implementers do not supply.";
        }

        var isInstanceField = after.Kind == DeclarationKind.Field && !after.Has("static") && !after.Has("const");
        if (isInstanceField && scope.Before.Api.HasFact(owner.Id, Fact.PublicFieldsOnly))
        {
            return "It is a new field, which code that fills the struct field by field leaves unassigned.";
        }

        var hidden = scope
            .Members.KindsInheritedBefore(owner, after.Name, scope)
            .FirstOrDefault(old =>
                (old.Kind != after.Kind || after.IsType) && old.TypeParameters.Count == after.TypeParameters.Count
            );
        return hidden is null
            ? null
            : $"It hides {Display(hidden.Container)}.{hidden.Name}, so that name now means something else.";
    }

    private static string DescribeAddition(Declaration after, Scope scope) =>
        after switch
        {
            { IsType: true } => "It is a new type.",
            _ when scope.IsAbstract(after) =>
                "It is a new abstract member, but no other assembly can implement the type without it.",
            _ when scope.InInterface => "It is a new member with a body, so implementers need not supply it.",
            _ => "It is a new member.",
        };

    /// <summary>The member with a signature that the enclosing type inherited in the baseline.</summary>
    public static Declaration? FindInherited(string key, string name, Scope scope) =>
        scope.Members.InheritedBefore(scope.Owner!, name, key, scope).FirstOrDefault();

    private static string Display(string container) => container == "object" ? "System.Object" : container;
}
