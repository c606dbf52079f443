using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges one parameter.</summary>
internal static class ParameterRules
{
    private const string AllowNull = KnownAttributes.Analysis + "AllowNull";
    private static readonly string[] ZeroValues = ["default", "null", "0", "false", @"'\0'"];

    public static IEnumerable<Finding> Compare(
        Parameter before,
        Parameter after,
        Declaration oldMember,
        Declaration newMember,
        Scope scope,
        AnnotationRules annotations
    )
    {
        var subject = $"Parameter '{before.Name}'";
        if (scope.Identity(before.Type) != scope.Identity(after.Type))
        {
            return
            [
                Finding.Breaking(
                    $"{subject} changed from {before.Type.Text} to {after.Type.Text}, so compiled callers no longer "
                        + "find it."
                ),
            ];
        }

        var isOverridden = scope.IsOverridden(oldMember);
        List<Finding> findings =
        [
            .. NameAndDefault(before, after, oldMember, newMember, scope),
            .. Modifiers(before, after, subject, isOverridden),
        ];
        var flow = before.RefKind switch
        {
            "out" => Flow.Out,
            "ref" => Flow.Both,
            _ => Flow.In,
        };
        var oldType = before.Type;
        var oldAttributes = before.Attributes.Where(IsJudgedAsAttribute).ToList();
        if (
            flow == Flow.In
            && after.Type.IsNullable
            && before.HasAttribute(AllowNull)
            && !after.HasAttribute(AllowNull)
        )
        {
            oldType = oldType with { IsNullable = true };
            oldAttributes.RemoveAll(attribute => attribute.Name == AllowNull);
            findings.Add(Finding.Safe($"{subject} accepts null by its type instead of by [AllowNull]."));
        }

        findings.AddRange(
            annotations.Compare(
                subject,
                oldType,
                after.Type,
                flow,
                isLambdaParameter: oldMember.Kind == DeclarationKind.Delegate
            )
        );
        findings.AddRange(
            AttributeRules.Compare(
                oldAttributes,
                [.. after.Attributes.Where(IsJudgedAsAttribute)],
                subject,
                isOverridden,
                scope
            )
        );
        return findings;
    }

    public static IEnumerable<Finding> NameAndDefault(
        Parameter before,
        Parameter after,
        Declaration oldMember,
        Declaration newMember,
        Scope scope
    )
    {
        var subject = $"Parameter '{before.Name}'";
        if (before.Name != after.Name)
        {
            yield return oldMember.IsOperator
                ? Finding.Safe($"{subject} is now called '{after.Name}', but an operator takes no named arguments.")
                : Finding.Breaking($"{subject} is now called '{after.Name}', so calls that name it no longer compile.");
        }

        var old = DefaultOf(before);
        var current = DefaultOf(after);
        if (old == current)
        {
            yield break;
        }

        yield return (old, current) switch
        {
            (null, _) => Finding.Safe($"{subject} became optional."),
            (_, null) when OmissionRules.AreCoveredAlike(oldMember, newMember, scope) => Finding.Safe(
                $"{subject} is no longer optional, and calls that omit it now reach an overload."
            ),
            (_, null) when OmissionRules.AreCovered(oldMember, newMember, scope) => Finding.Breaking(
                $"{subject} is no longer optional, and calls that omit arguments now reach an overload with another "
                    + "default."
            ),
            (_, null) when before.HasAttribute(KnownAttributes.Optional) => Finding.Breaking(
                $"{subject} loses [Optional], so calls that omit it no longer compile."
            ),
            (_, null) => Finding.Breaking($"{subject} is no longer optional, so calls that omit it no longer compile."),
            _ when HaveSameDefault(before, after, scope) => Finding.Safe(
                $"{subject} spells the same default value differently."
            ),
            _ when before.Attributes.Any(IsStoredDefault) => Finding.Breaking(
                $"{subject} has another default: its value changed, so calls that omit it behave differently."
            ),
            _ => Finding.Breaking(
                $"The default of '{before.Name}' changed from {old} to {current}, so calls that omit it behave "
                    + "differently once recompiled."
            ),
        };
    }

    /// <summary>Whether both are optional, and calls that omit them pass the same value.</summary>
    public static bool HaveSameDefault(Parameter one, Parameter other, Scope scope) =>
        DefaultOf(one) is { } first
        && DefaultOf(other) is { } second
        && (first == second || (IsZero(first, one, scope) && IsZero(second, other, scope)));

    private static bool IsJudgedAsAttribute(AttributeUse attribute) =>
        attribute.Name != KnownAttributes.Optional && !IsStoredDefault(attribute);

    private static bool IsStoredDefault(AttributeUse attribute) =>
        attribute.Name is KnownAttributes.Compiler + "DecimalConstant" or KnownAttributes.Compiler + "DateTimeConstant";

    // What a call that omits the parameter passes, or null if no call may.
    private static string? DefaultOf(Parameter parameter)
    {
        if (parameter.Attributes.FirstOrDefault(IsStoredDefault) is { } stored)
        {
            var name = stored.Name[KnownAttributes.Compiler.Length..];
            return $"{name}({string.Join(", ", stored.Arguments.Select(argument => argument.Text))})";
        }

        if (parameter.Default is null && parameter.IsOptional)
        {
            return parameter.Type.Name is "object" or "dynamic" ? "Type.Missing" : "default";
        }

        return parameter.Default;
    }

    // In an "int?" or an "object", 0 is a value and not the default.
    private static bool IsZero(string value, Parameter parameter, Scope scope)
    {
        var isPlainValue = !parameter.Type.IsNullable && scope.IsValueType(parameter.Type.Name);
        return value is "default" or "null" || (isPlainValue && ZeroValues.Contains(value));
    }

    private static IEnumerable<Finding> Modifiers(Parameter before, Parameter after, string subject, bool isOverridden)
    {
        if (before.RefKind != after.RefKind)
        {
            var change = $"{subject} changed from {Passing(before)} to {Passing(after)}";
            yield return (before.RefKind, after.RefKind) is ("ref", "ref readonly")
                ? Finding.Loosening(change, isOverridden)
                : Finding.Breaking($"{change}, so existing calls no longer compile cleanly.");
        }

        foreach (
            var modifier in before.Modifiers.Except(after.Modifiers).Where(modifier => modifier is "this" or "params")
        )
        {
            yield return Finding.Breaking($"{subject} loses '{modifier}', so calls that rely on it no longer compile.");
        }

        foreach (
            var modifier in after.Modifiers.Except(before.Modifiers).Where(modifier => modifier is "this" or "params")
        )
        {
            yield return Finding.Safe($"{subject} gains '{modifier}', another way to call it.");
        }
    }

    private static string Passing(Parameter parameter) =>
        parameter.RefKind == "" ? "by value" : $"'{parameter.RefKind}'";
}
