using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges a type's modifiers and bases.</summary>
internal static class TypeRules
{
    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        var modifiers = before
            .Modifiers.Union(after.Modifiers)
            .Where(modifier => modifier is not ("public" or "protected") && before.Has(modifier) != after.Has(modifier))
            .Select(modifier => after.Has(modifier) ? Gained(modifier, before, scope) : Lost(modifier));
        var bases =
            before.Kind == DeclarationKind.Enum
                ? UnderlyingType(before, after)
                : BaseRules.Compare(before, after, scope);
        return modifiers.Concat(bases);
    }

    private static Finding Gained(string modifier, Declaration before, Scope scope)
    {
        var isConstructed = scope
            .Before.Api.In(before.Id)
            .Any(member => member.Kind == DeclarationKind.Constructor && member.Has("public"));
        return modifier switch
        {
            "sealed" when scope.Before.Derivation.CanBeExtended(before) => Finding.Breaking(
                "It became sealed, so its subclasses no longer compile or load."
            ),
            "sealed" or "abstract" when !isConstructed || before.Has("static") => Finding.Safe(
                $"It became {modifier}, which no other assembly could notice."
            ),
            "sealed" => Finding.Safe("It became sealed, but no other assembly could derive from it."),
            "abstract" => Finding.Breaking("It became abstract, so code that creates it no longer compiles or runs."),
            "static" => Finding.Breaking(
                "It became static, so it can no longer be the type of a variable or a type argument."
            ),
            "readonly" => Finding.Safe("It became readonly."),
            "ref" => Finding.Breaking("It became a ref struct, so it can no longer be boxed or kept in a class."),
            "record" => Finding.Breaking(
                "It became a record, which changes how it compares and prints, and what can derive from it."
            ),
            _ => Finding.Unclassified,
        };
    }

    private static Finding Lost(string modifier) =>
        modifier switch
        {
            "sealed" or "abstract" or "static" => Finding.Safe($"It is no longer {modifier}."),
            "readonly" => Finding.Breaking("It is no longer readonly, so callers now work on hidden copies of it."),
            "ref" => Finding.Breaking("It is no longer a ref struct, so 'scoped' and 'using' on it no longer compile."),
            "record" => Finding.Breaking(
                "It is no longer a record, so it loses value equality and the members of a record."
            ),
            _ => Finding.Unclassified,
        };

    private static IEnumerable<Finding> UnderlyingType(Declaration before, Declaration after)
    {
        static string Of(Declaration type) => type.Bases is [var underlying, ..] ? underlying.Text : "int";

        if (Of(before) != Of(after))
        {
            yield return Finding.Breaking(
                $"Its underlying type changed from {Of(before)} to {Of(after)}, and callers have its size compiled in."
            );
        }
    }
}
