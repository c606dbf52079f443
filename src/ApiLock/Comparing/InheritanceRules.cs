using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Judges a member that takes the place of an inherited one of the same signature, or gives way to one.
/// </summary>
internal static class InheritanceRules
{
    public static readonly Finding NoLongerHides = Finding.Breaking(
        "It no longer hides the inherited member, so its overrides now replace that one too."
    );

    public static IEnumerable<Finding> Replaced(Declaration inherited, Declaration after, Scope scope) =>
        after.IsOverride ? OverrideAdded(inherited, after, scope) : Hidden(inherited, after, scope);

    /// <summary>
    /// Compiled callers bind to the first declaration of a virtual member, which is judged in its own place.
    /// </summary>
    public static IEnumerable<Finding> OverrideRemoved(Declaration before, Declaration inherited, Scope scope)
    {
        var findings = Arguments(before, inherited, scope).ToList();
        if (before.Name == "Finalize" && inherited.Container == "System.Object" && HasOverridableDispose(scope))
        {
            findings.Add(
                Finding.Breaking("Without a finalizer, overrides of Dispose(bool) no longer run at collection.")
            );
        }

        if (!scope.IsAbstract(before) && scope.MustBeSupplied(inherited))
        {
            findings.Add(MemberRules.BecameAbstract);
        }

        return findings;
    }

    /// <summary>
    /// A member that hid an inherited one now overrides it, so it gets the calls that only that one fitted.
    /// </summary>
    public static IEnumerable<Finding> BecameOverride(Declaration before, Declaration after, Scope scope)
    {
        if (
            before.IsOverride
            || !after.IsOverride
            || PresenceRules.FindInherited(scope.NewKey(after), after.Name, scope) is not { } inherited
        )
        {
            return [];
        }

        if (scope.IsOverridden(before))
        {
            return [NoLongerHides];
        }

        return from parameter in inherited.Parameters.Zip(before.Parameters, after.Parameters)
            where parameter.First.Name != parameter.Second.Name || !parameter.Second.IsOptional
            from finding in ParameterRules.NameAndDefault(parameter.First, parameter.Third, inherited, after, scope)
            where finding.IsBreaking
            select finding;
    }

    private static bool HasOverridableDispose(Scope scope)
    {
        // A type parameter may stand for bool, but a type of the API cannot.
        bool MayTakeFlag(Declaration method) =>
            method.Parameters is [{ Type.Name: var name }] && scope.Before.Api.FindType(name) is null;

        return scope
            .Before.Declared(scope.Owner!.Id, "Dispose")
            .Concat(scope.Before.Inherited(scope.Owner, "Dispose", nameof(MayTakeFlag), MayTakeFlag))
            .Any(method => method.Parameters is [{ Type.Name: "bool" }] && scope.IsOverridden(method));
    }

    private static List<Finding> OverrideAdded(Declaration inherited, Declaration after, Scope scope)
    {
        var findings = Arguments(inherited, after, scope).ToList();
        if (!scope.IsAbstract(inherited) && scope.MustBeSupplied(after))
        {
            findings.Add(MemberRules.BecameAbstract);
        }

        if (!scope.IsOverridden(inherited))
        {
            return findings;
        }

        if (!scope.IsVirtual(after))
        {
            findings.Add(Finding.Breaking("It seals an inherited member, which subclasses may override."));
        }
        else if (
            inherited.Type is { } old
            && after.Type is { } narrowed
            && scope.Identity(old) != scope.Identity(narrowed)
        )
        {
            findings.Add(
                Finding.Breaking(
                    $"It narrows the inherited type {old.Text} to {narrowed.Text}, so existing overrides no longer "
                        + "match."
                )
            );
        }

        return findings;
    }

    // Code that is compiled again binds to the new member, so it must do for every use of the old one.
    private static IEnumerable<Finding> Hidden(Declaration inherited, Declaration after, Scope scope)
    {
        if (scope.MustBeSupplied(after))
        {
            return [Finding.Breaking("It is a new abstract member, which existing implementers do not supply.")];
        }

        if (scope.IsOverridden(inherited))
        {
            return
            [
                Finding.Breaking(
                    "It hides an inherited virtual member, so existing overrides no longer replace that one."
                ),
            ];
        }

        if (InterfaceRules.LeadingTo(after, scope.After, scope).FirstOrDefault() is { } listed)
        {
            return [Finding.Breaking($"It hides an inherited member, and calls through {listed.Text} now come here.")];
        }

        var isOnlyRead =
            after.Kind == DeclarationKind.Method
            || (after.Kind == DeclarationKind.Property && inherited.Accessors.All(accessor => accessor.Name == "get"));
        var isNarrowed =
            isOnlyRead && after.Type is { } type && inherited.Type is { } old && scope.IsSubtype(type, old);
        var asUsed = after with
        {
            Type = isNarrowed ? inherited.Type : after.Type,
            Attributes = inherited.Attributes,
            Parameters = [.. inherited.Parameters.Zip(after.Parameters, (was, now) => AsCalled(was, now, inherited))],
        };
        var plain = inherited with { Modifiers = [.. inherited.Modifiers.Except(MemberRules.DispatchModifiers)] };
        return DeclarationRules
            .Differences(plain, asUsed, scope)
            .Concat(AttributeRules.Obstacles(inherited, after, scope))
            .Select(finding => finding with { Reason = $"It hides an inherited member. {finding.Reason}" });
    }

    // A call whose arguments do not fit the hiding member still reaches the hidden one.
    private static Parameter AsCalled(Parameter hidden, Parameter hiding, Declaration inherited)
    {
        var isSwapped = inherited.Parameters.Any(other => other.Name == hiding.Name);
        return hiding with
        {
            Name = isSwapped ? hiding.Name : hidden.Name,
            Default = hiding.Default ?? hidden.Default,
            Attributes = hidden.Attributes,
        };
    }

    // A call takes the names and defaults of its arguments from the nearest override.
    private static IEnumerable<Finding> Arguments(Declaration before, Declaration after, Scope scope) =>
        before
            .Parameters.Zip(after.Parameters)
            .SelectMany(pair => ParameterRules.NameAndDefault(pair.First, pair.Second, before, after, scope));
}
