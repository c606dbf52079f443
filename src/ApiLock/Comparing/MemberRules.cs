using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges a member's modifiers, accessors and constant value.</summary>
internal static class MemberRules
{
    public static readonly Finding BecameAbstract = Finding.Breaking(
        "It became abstract, and existing implementers do not supply it."
    );
    public static readonly IReadOnlyList<string> DispatchModifiers = ["abstract", "virtual", "override", "sealed"];

    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        var findings = new List<Finding>();
        if (before.Has("protected") && !after.Has("protected"))
        {
            findings.Add(Finding.Loosening("It became public", scope.IsOverridden(before)));
        }

        if (before.Value is { } old && after.Value is { } current && old != current)
        {
            findings.Add(
                Finding.Breaking(
                    $"Its value changed from {old} to {current}, and callers have the old one compiled in."
                )
            );
        }

        if (Dispatch(before, after, scope) is { } dispatch)
        {
            findings.Add(dispatch);
        }

        findings.AddRange(InheritanceRules.BecameOverride(before, after, scope));
        return [.. findings, .. Modifiers(before, after, scope), .. Accessors(before, after, scope)];
    }

    private static Finding? Dispatch(Declaration before, Declaration after, Scope scope)
    {
        if (scope.IsAbstract(after) && !scope.IsAbstract(before))
        {
            return scope.MustBeSupplied(after)
                ? BecameAbstract
                : Finding.Safe("It became abstract, but no other assembly can implement the type.");
        }

        if (scope.IsVirtual(before) && !scope.IsVirtual(after))
        {
            return scope.IsExtended
                ? Finding.Breaking("It can no longer be overridden, so existing overrides and implementations fail.")
                : Finding.Safe("It is no longer virtual, but no other assembly could override it.");
        }

        if (
            before.IsOverride
            && !after.IsOverride
            && after.Container == before.Container
            && IsStillInherited(after, scope)
        )
        {
            return Finding.Breaking(
                "It now hides the inherited member that it overrode, so calls through the base class no longer "
                    + "reach it."
            );
        }

        if (DispatchModifiers.All(modifier => before.Has(modifier) == after.Has(modifier)))
        {
            return null;
        }

        if (scope.IsAbstract(before) && !scope.IsAbstract(after))
        {
            return Finding.Safe("It now has a body, so implementers need not supply it.");
        }

        if (scope.IsVirtual(after) && !scope.IsVirtual(before))
        {
            return before.IsOverride
                ? Finding.Safe("It can now be overridden.")
                : Finding.Breaking("It became virtual, and compiled callers may skip its overrides.");
        }

        return Finding.Safe(
            after.IsOverride ? "It now overrides an inherited member." : "It no longer overrides a member."
        );
    }

    private static bool IsStillInherited(Declaration member, Scope scope) =>
        scope.Members.InheritedNow(scope.Owner!, member.Name, scope.NewKey(member), scope).Any();

    private static IEnumerable<Finding> Modifiers(Declaration before, Declaration after, Scope scope)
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

        // A decimal constant is stored as a field, so compiled callers still find it.
        if (after.IsConstant && !before.IsConstant)
        {
            return [Finding.Breaking("It became a constant, so code that takes a reference to it no longer compiles.")];
        }

        return before
            .Modifiers.Union(after.Modifiers)
            .Except([.. DispatchModifiers, "public", "protected"])
            .Where(modifier => before.Has(modifier) != after.Has(modifier))
            .Select(modifier => Modifier(modifier, after, scope));
    }

    private static Finding Modifier(string modifier, Declaration after, Scope scope) =>
        (modifier, IsGained: after.Has(modifier)) switch
        {
            ("static", true) => Finding.Breaking("It became static, so existing calls no longer compile or load."),
            ("static", false) => Finding.Breaking(
                "It is no longer static, so existing calls no longer compile or load."
            ),
            ("required", true) when !scope.IsCreated => Finding.Safe(
                "It became required, but no other assembly can create the type."
            ),
            ("required", true) => Finding.Breaking(
                "It became required, and code that creates the type may not set it."
            ),
            ("required", false) => Finding.Safe("It is no longer required."),
            ("readonly", true) when after.Kind == DeclarationKind.Field => Finding.Breaking(
                "It became readonly, so assignments no longer compile."
            ),
            ("readonly", true) => Finding.Safe("It became readonly."),
            ("readonly", false) when after.Kind == DeclarationKind.Field && MayBeMutableStruct(after.Type!, scope) =>
                Finding.Breaking(
                    "It is no longer readonly, so calls on its struct now change the field and not a copy."
                ),
            ("readonly", false) when after.Kind == DeclarationKind.Field => Finding.Safe("It is no longer readonly."),
            ("readonly", false) when scope.After.Find(after.Container)?.Header.Has("readonly") == true => Finding.Safe(
                "It is now readonly because its struct is."
            ),
            ("readonly", false) => Finding.Breaking(
                "It is no longer readonly, so callers now call it on hidden copies."
            ),
            ("volatile", _) => Finding.Breaking(
                "'volatile' is part of a field's signature, so compiled callers no longer find it."
            ),
            _ => Finding.Unclassified,
        };

    private static bool MayBeMutableStruct(TypeShape type, Scope scope) =>
        scope.FindTypeParameter(type.Name) is { } parameter
            ? !parameter.Constraints.Any(constraint => constraint is "class" or "class?")
            : IsMutableStruct(type, scope);

    // The structs of the System namespace are values, although older frameworks do not mark them readonly.
    private static bool IsMutableStruct(TypeShape type, Scope scope) =>
        !type.IsNullable
        && scope.After.Find(type.Name)?.Header is { Kind: DeclarationKind.Struct } header
        && !header.Has("readonly")
        && header.Container != "System";

    private static IEnumerable<Finding> Accessors(Declaration before, Declaration after, Scope scope)
    {
        foreach (var old in before.Accessors)
        {
            var current = Counterpart(old, after);
            if (current is null)
            {
                yield return AccessorRemoved(old, before, after, scope);
            }
            else if (current != old)
            {
                yield return AccessorChanged(old, current, before, scope);
            }
        }

        foreach (var added in after.Accessors.Where(accessor => Counterpart(accessor, before) is null))
        {
            yield return AccessorAdded(added, before, after, scope);
        }
    }

    // "set" and "init" are two forms of one accessor.
    private static Accessor? Counterpart(Accessor accessor, Declaration property) =>
        property.Accessors.FirstOrDefault(other => (other.Name == "get") == (accessor.Name == "get"));

    private static Finding AccessorRemoved(Accessor old, Declaration before, Declaration after, Scope scope)
    {
        var isStillInherited = before.Has("override") && after.Has("override");
        var inherited = isStillInherited
            ? scope
                .After.Inherited(scope.Owner!, after.Name, old.Name, property => Counterpart(old, property) is not null)
                .FirstOrDefault()
            : null;
        if (inherited is not null && !scope.IsAbstract(before) && scope.IsAbstract(inherited) && scope.IsImplemented)
        {
            return Finding.Breaking(
                $"Its '{old.Name}' accessor became abstract, and existing implementers do not supply it."
            );
        }

        if (isStillInherited || (old.IsProtected && !scope.IsExtended))
        {
            return Finding.Safe($"It no longer declares '{old.Name}', which no other assembly could notice.");
        }

        return Finding.Breaking(
            $"Its '{old.Name}' accessor was removed or hidden, so code that uses it no longer compiles or loads."
        );
    }

    private static Finding AccessorChanged(Accessor old, Accessor current, Declaration before, Scope scope)
    {
        if (current.Name != old.Name)
        {
            return Finding.Breaking(
                $"Its '{old.Name}' accessor became '{current.Name}', which has another signature, so compiled "
                    + "callers no longer find it."
            );
        }

        if (!current.IsProtected)
        {
            return Finding.Loosening($"Its '{old.Name}' accessor became public", scope.IsOverridden(before));
        }

        if (before.Has("protected"))
        {
            return Finding.Loosening("Its other accessor became public", scope.IsOverridden(before));
        }

        return Finding.Breaking($"Its '{old.Name}' accessor became protected, so only subclasses can use it.");
    }

    private static Finding AccessorAdded(Accessor added, Declaration before, Declaration after, Scope scope)
    {
        if (scope.IsAbstract(after) && scope.IsImplemented)
        {
            return Finding.Breaking(
                $"It gains an abstract '{added.Name}' accessor, which existing implementers do not supply."
            );
        }

        if (scope.InInterface && scope.IsOverridden(before))
        {
            return Finding.Breaking(
                $"It gains a '{added.Name}' accessor, which explicit implementations must now declare."
            );
        }

        return Finding.Safe($"It gains a '{added.Name}' accessor.");
    }
}
