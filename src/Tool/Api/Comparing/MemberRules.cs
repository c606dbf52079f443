using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges a member's modifiers, accessors and constant value.</summary>
internal static class MemberRules
{
    public static readonly Finding BecameAbstract = Finding.Breaking(
        "It became abstract, and existing implementers do not supply it."
    );

    private static readonly string[] DispatchModifiers = ["abstract", "virtual", "override", "sealed"];

    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        if (before.Has("protected") && !after.Has("protected"))
        {
            yield return Finding.Loosening("It became public", scope.IsOverridden(before));
        }

        if (before.Value != after.Value && before.Value is not null && after.Value is not null)
        {
            yield return Finding.Breaking(
                $"Its value changed from {before.Value} to {after.Value}, and callers have the old one compiled in."
            );
        }

        foreach (
            var finding in Dispatch(before, after, scope)
                .Concat(Modifiers(before, after))
                .Concat(Accessors(before, after, scope))
        )
        {
            yield return finding;
        }
    }

    private static IEnumerable<Finding> Dispatch(Declaration before, Declaration after, Scope scope)
    {
        if (scope.IsAbstract(after) && !scope.IsAbstract(before))
        {
            yield return scope.IsImplemented
                ? BecameAbstract
                : Finding.Safe("It became abstract, but no other assembly can implement the type.");
        }
        else if (scope.IsVirtual(before) && !scope.IsVirtual(after))
        {
            yield return scope.IsExtended
                ? Finding.Breaking("It can no longer be overridden, so existing overrides and implementations fail.")
                : Finding.Safe("It is no longer virtual, but no other assembly could override it.");
        }
        else if (before.Has("override") && !after.Has("override") && after.Container == before.Container)
        {
            yield return Finding.Breaking(
                "It now hides the inherited member that it overrode, so calls through the base class no longer reach it."
            );
        }
        else if (DispatchModifiers.Any(modifier => before.Has(modifier) != after.Has(modifier)))
        {
            yield return Finding.Safe(
                scope.IsAbstract(before) && !scope.IsAbstract(after)
                    ? "It now has a body, so implementers need not supply it."
                : scope.IsVirtual(after) && !scope.IsVirtual(before) ? "It can now be overridden."
                : "It now overrides an inherited member."
            );
        }
    }

    private static IEnumerable<Finding> Modifiers(Declaration before, Declaration after)
    {
        if (before.Has("const") != after.Has("const"))
        {
            return
            [
                Finding.Breaking(
                    after.Has("const")
                        ? "It became a constant, so compiled callers no longer find the field."
                        : "It is no longer a constant, so it cannot stand where one is required."
                ),
            ];
        }

        return before
            .Modifiers.Union(after.Modifiers)
            .Except([.. DispatchModifiers, "public", "protected"])
            .Where(modifier => before.Has(modifier) != after.Has(modifier))
            .Select(modifier =>
                (modifier, after.Has(modifier)) switch
                {
                    ("static", var isStatic) => Finding.Breaking(
                        $"It {(isStatic ? "became" : "is no longer")} static, so existing calls no longer compile or load."
                    ),
                    ("required", true) => Finding.Breaking(
                        "It became required, and code that creates the type may not set it."
                    ),
                    ("required", false) => Finding.Safe("It is no longer required."),
                    ("readonly", true) when after.Kind == DeclarationKind.Field => Finding.Breaking(
                        "It became readonly, so assignments no longer compile."
                    ),
                    ("readonly", false) when after.Kind != DeclarationKind.Field => Finding.Breaking(
                        "It is no longer readonly, so callers now call it on hidden copies."
                    ),
                    ("readonly", var isReadOnly) => Finding.Safe(
                        isReadOnly ? "It became readonly." : "It is no longer readonly."
                    ),
                    ("volatile", _) => Finding.Breaking(
                        "'volatile' is part of a field's signature, so compiled callers no longer find it."
                    ),
                    _ => Finding.Unclassified,
                }
            );
    }

    private static IEnumerable<Finding> Accessors(Declaration before, Declaration after, Scope scope)
    {
        static Accessor? Counterpart(Accessor accessor, Declaration property) =>
            property.Accessors.FirstOrDefault(other => other.Name == "get" == (accessor.Name == "get"));

        foreach (var old in before.Accessors)
        {
            var current = Counterpart(old, after);
            if (current is null)
            {
                yield return (old.IsProtected && !scope.IsExtended)
                || (before.Has("override") && after.Has("override") && !scope.Owner!.Has("abstract"))
                    ? Finding.Safe($"It no longer declares '{old.Name}', which no other assembly could notice.")
                    : Finding.Breaking(
                        $"Its '{old.Name}' accessor was removed or hidden, so code that uses it no longer compiles or loads."
                    );
            }
            else if (current.Name != old.Name)
            {
                yield return Finding.Breaking(
                    $"Its '{old.Name}' accessor became '{current.Name}', which has another signature, so compiled callers no longer find it."
                );
            }
            else if (current.IsProtected != old.IsProtected)
            {
                yield return !current.IsProtected || before.Has("protected")
                    ? Finding.Loosening(
                        current.IsProtected
                            ? "Its other accessor became public"
                            : $"Its '{old.Name}' accessor became public",
                        scope.IsOverridden(before)
                    )
                    : Finding.Breaking($"Its '{old.Name}' accessor became protected, so only subclasses can use it.");
            }
        }

        foreach (var added in after.Accessors.Where(accessor => Counterpart(accessor, before) is null))
        {
            yield return scope.IsAbstract(after) && scope.IsImplemented
                ? Finding.Breaking(
                    $"It gains an abstract '{added.Name}' accessor, which existing implementers do not supply."
                )
            : scope.InInterface && scope.IsOverridden(before)
                ? Finding.Breaking(
                    $"It gains a '{added.Name}' accessor, which explicit implementations must now declare."
                )
            : Finding.Safe($"It gains a '{added.Name}' accessor.");
        }
    }
}
