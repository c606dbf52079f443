using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the type and the parameters of a member or a delegate.</summary>
internal static class SignatureRules
{
    private const string NotFound = "so compiled callers no longer find it";

    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        var nullability = new NullabilityRules(
            before.IsOblivious,
            after.IsOblivious,
            scope.IsOverridden(before),
            scope
        );
        var result = Result(before, after, scope, nullability);
        return before.Parameters.Count == after.Parameters.Count
            ? result.Concat(
                before
                    .Parameters.Zip(after.Parameters)
                    .SelectMany(pair => Parameter(pair.First, pair.Second, before, scope, nullability))
            )
            : result.Append(
                Finding.Breaking(
                    $"Its number of parameters changed from {before.Parameters.Count} to {after.Parameters.Count}, {NotFound}."
                )
            );
    }

    private static IEnumerable<Finding> Result(
        Declaration before,
        Declaration after,
        Scope scope,
        NullabilityRules nullability
    )
    {
        if (before.Type is not { } old || after.Type is not { } current)
        {
            return [];
        }

        var subject = before.Kind is DeclarationKind.Method or DeclarationKind.Delegate
            ? "Its return type"
            : "Its type";
        if (scope.Identity(old) != scope.Identity(current) || before.RefKind != after.RefKind)
        {
            return
            [
                Finding.Breaking(
                    $"{subject} changed from {Join(before.RefKind, old.Text)} to {Join(after.RefKind, current.Text)}, so existing code no longer compiles or loads."
                ),
            ];
        }

        var flow = before switch
        {
            { RefKind: "ref" } => Flow.Both,
            { Kind: DeclarationKind.Event } => Flow.In,
            { Kind: DeclarationKind.Field } => before.Has("readonly") || before.Has("const") ? Flow.Out : Flow.Both,
            { Kind: DeclarationKind.Property } => before.Accessors.Aggregate(Flow.None, (all, accessor) =>
                all | (accessor.Name == "get" ? Flow.Out : Flow.In)
            ),
            _ => Flow.Out,
        };

        // [MaybeNull] T is the older way to say T? of a result.
        var wasMaybeNull =
            flow == Flow.Out
            && current.IsNullable
            && before.Attributes.Any(attribute => attribute.Name == KnownAttributes.Analysis + "MaybeNull");
        return nullability.Compare(subject, wasMaybeNull ? old with { IsNullable = true } : old, current, flow);
    }

    private static IEnumerable<Finding> Parameter(
        Parameter before,
        Parameter after,
        Declaration member,
        Scope scope,
        NullabilityRules nullability
    )
    {
        var subject = $"Parameter '{before.Name}'";
        var isOverridden = scope.IsOverridden(member);
        if (scope.Identity(before.Type) != scope.Identity(after.Type))
        {
            yield return Finding.Breaking(
                $"{subject} changed from {before.Type.Text} to {after.Type.Text}, {NotFound}."
            );
            yield break;
        }

        if (before.Name != after.Name)
        {
            yield return member.Name.StartsWith("operator ", StringComparison.Ordinal) || member.IsConversion
                ? Finding.Safe($"{subject} is now called '{after.Name}', but an operator takes no named arguments.")
                : Finding.Breaking($"{subject} is now called '{after.Name}', so calls that name it no longer compile.");
        }

        if (before.RefKind != after.RefKind)
        {
            var change = $"{subject} changed from {Passing(before)} to {Passing(after)}";
            yield return (before.RefKind, after.RefKind) is ("ref", "ref readonly")
                ? Finding.Loosening(change, isOverridden)
                : Finding.Breaking($"{change}, so existing calls no longer compile cleanly.");
        }

        if (before.Default != after.Default)
        {
            yield return (before.Default, after.Default) switch
            {
                (null, _) => Finding.Safe($"{subject} became optional."),
                (_, null) => Finding.Breaking(
                    $"{subject} is no longer optional, so calls that omit it no longer compile."
                ),
                ("null", "default") or ("default", "null") => Finding.Safe(
                    $"{subject} spells the same default value differently."
                ),
                _ => Finding.Breaking(
                    $"The default of '{before.Name}' changed from {before.Default} to {after.Default}, so calls that omit it behave differently once recompiled."
                ),
            };
        }

        foreach (var modifier in before.Modifiers.Union(after.Modifiers).Except(["ref", "out", "in", "readonly"]))
        {
            if (before.Modifiers.Contains(modifier) != after.Modifiers.Contains(modifier))
            {
                yield return modifier is not ("this" or "params") ? Finding.Unclassified
                : after.Modifiers.Contains(modifier)
                    ? Finding.Safe($"{subject} gains '{modifier}', another way to call it.")
                : Finding.Breaking($"{subject} loses '{modifier}', so calls that rely on it no longer compile.");
            }
        }

        var flow = before.RefKind switch
        {
            "out" => Flow.Out,
            "ref" => Flow.Both,
            _ => Flow.In,
        };
        var allowNull = new AttributeUse("", KnownAttributes.Analysis + "AllowNull", "");
        if (
            flow == Flow.In
            && after.Type.IsNullable
            && before.Attributes.Contains(allowNull)
            && !after.Attributes.Contains(allowNull)
        )
        {
            before = before with
            {
                Type = before.Type with { IsNullable = true },
                Attributes = [.. before.Attributes.Except([allowNull])],
            };
            yield return Finding.Safe($"{subject} accepts null by its type instead of by [AllowNull].");
        }

        foreach (
            var finding in nullability
                .Compare(subject, before.Type, after.Type, flow)
                .Concat(AttributeRules.Compare(before.Attributes, after.Attributes, subject, isOverridden))
        )
        {
            yield return finding;
        }
    }

    private static string Passing(Parameter parameter) =>
        parameter.RefKind == "" ? "by value" : $"'{parameter.RefKind}'";

    private static string Join(string refKind, string type) => $"{refKind} {type}".TrimStart();
}
