using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges type parameters: their number, variance and constraints.</summary>
internal static class GenericRules
{
    private const string AllowsRefStruct = "allows ref struct";

    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        if (before.TypeParameters.Count != after.TypeParameters.Count)
        {
            var counts = $"from {before.TypeParameters.Count} to {after.TypeParameters.Count}";
            return
            [
                Finding.Breaking(
                    $"Its number of type parameters changed {counts}, so compiled callers no longer find it."
                ),
            ];
        }

        var isOverridden = !before.IsType && scope.IsOverridden(before);
        return before
            .TypeParameters.Zip(after.TypeParameters)
            .SelectMany(pair => Compare(pair.First, pair.Second, isOverridden, scope));
    }

    private static IEnumerable<Finding> Compare(
        TypeParameter before,
        TypeParameter after,
        bool isOverridden,
        Scope scope
    )
    {
        var subject = $"Type parameter {after.Name}";
        if (before.Variance != after.Variance)
        {
            yield return before.Variance == ""
                ? Finding.Safe($"{subject} gains '{after.Variance}', which allows more conversions.")
                : Finding.Breaking($"{subject} loses '{before.Variance}', so conversions that rely on it fail.");
        }

        foreach (var added in after.Constraints.Except(before.Constraints))
        {
            yield return added == AllowsRefStruct || before.Constraints.Any(old => Implies(old, added, scope))
                ? Finding.Loosening($"{subject} is loosened to '{added}'", isOverridden)
                : Finding.Breaking(
                    $"{subject} gains the constraint '{added}', which existing type arguments may not meet."
                );
        }

        foreach (var removed in before.Constraints.Except(after.Constraints))
        {
            yield return removed == AllowsRefStruct
                ? Finding.Breaking($"{subject} loses '{removed}', so ref structs can no longer be its argument.")
                : Finding.Loosening($"{subject} loses the constraint '{removed}'", isOverridden);
        }

        if (
            !before.Constraints.SequenceEqual(after.Constraints)
            && before.Constraints.ToHashSet().SetEquals(after.Constraints)
        )
        {
            yield return Finding.Safe($"{subject} lists the same constraints in another order.");
        }

        foreach (
            var finding in AttributeRules.Compare(before.Attributes, after.Attributes, subject, isOverridden, scope)
        )
        {
            yield return finding;
        }
    }

    // Whether every type argument that met the old constraint meets the new one.
    private static bool Implies(string old, string added, Scope scope) =>
        (old, added) switch
        {
            ("unmanaged", "struct") or ("unmanaged" or "struct", "new()") => true,
            ("class" or "struct" or "unmanaged", "notnull") => true,
            _ when added == old + "?" => true,
            _ when old.EndsWith('?') && !added.EndsWith('?') => false,
            _ => scope
                .After.SupertypesLike(TypeShape.Parse(old.TrimEnd('?')), TypeShape.Parse(added.TrimEnd('?')))
                .Any(supertype => supertype.Text == added.TrimEnd('?')),
        };
}
