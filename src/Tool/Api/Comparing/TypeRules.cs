using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges a type's modifiers and bases.</summary>
internal static class TypeRules
{
    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope) =>
        Modifiers(before, after, scope)
            .Concat(before.Kind == DeclarationKind.Enum ? UnderlyingType(before, after) : Bases(before, after, scope));

    private static IEnumerable<Finding> Modifiers(Declaration before, Declaration after, Scope scope)
    {
        var isConstructed = scope
            .Before.In(before.Id)
            .Any(member => member.Kind == DeclarationKind.Constructor && member.Has("public"));
        return before
            .Modifiers.Union(after.Modifiers)
            .Where(modifier => modifier is not ("public" or "protected") && before.Has(modifier) != after.Has(modifier))
            .Select(modifier =>
                (modifier, after.Has(modifier)) switch
                {
                    ("sealed", true) when scope.Before.CanBeExtended(before) => Finding.Breaking(
                        "It became sealed, so its subclasses no longer compile or load."
                    ),
                    ("sealed" or "abstract", true) when !isConstructed || before.Has("static") => Finding.Safe(
                        $"It became {modifier}, which no other assembly could notice."
                    ),
                    ("sealed", true) => Finding.Safe("It became sealed, but no other assembly could derive from it."),
                    ("abstract", true) => Finding.Breaking(
                        "It became abstract, so code that creates it no longer compiles or runs."
                    ),
                    ("static", true) => Finding.Breaking(
                        "It became static, so it can no longer be the type of a variable or a type argument."
                    ),
                    ("sealed" or "abstract" or "static", false) => Finding.Safe($"It is no longer {modifier}."),
                    ("readonly", true) => Finding.Safe("It became readonly."),
                    ("readonly", false) => Finding.Breaking(
                        "It is no longer readonly, so callers now work on hidden copies of it."
                    ),
                    ("ref", true) => Finding.Breaking(
                        "It became a ref struct, so it can no longer be boxed or kept in a class."
                    ),
                    ("ref", false) => Finding.Breaking(
                        "It is no longer a ref struct, so 'scoped' and 'using' on it no longer compile."
                    ),
                    ("record", true) => Finding.Breaking(
                        "It became a record, which changes how it compares and prints, and what can derive from it."
                    ),
                    ("record", false) => Finding.Breaking(
                        "It is no longer a record, so it loses value equality and the members of a record."
                    ),
                    _ => Finding.Unclassified,
                }
            );
    }

    private static IEnumerable<Finding> UnderlyingType(Declaration before, Declaration after)
    {
        static string Of(Declaration type) => type.Bases is [var underlying, ..] ? underlying.Text : "int";

        return Of(before) == Of(after)
            ? []
            :
            [
                Finding.Breaking(
                    $"Its underlying type changed from {Of(before)} to {Of(after)}, and callers have its size compiled in."
                ),
            ];
    }

    private static IEnumerable<Finding> Bases(Declaration before, Declaration after, Scope scope)
    {
        if (before.Bases.Select(type => type.Text).SequenceEqual(after.Bases.Select(type => type.Text)))
        {
            yield break;
        }

        var supertypes = scope.Types.SupertypesOf(after.Id);
        foreach (var old in before.Bases)
        {
            var same = after
                .Bases.Concat(supertypes.Select(supertype => supertype.Type))
                .FirstOrDefault(type => scope.Identity(type) == scope.Identity(old));
            if (same is null)
            {
                yield return Finding.Breaking(
                    $"It no longer derives from or implements {old.Text}, so conversions to that type fail."
                );
            }
            else if (same.Text != old.Text)
            {
                yield return Finding.Breaking(
                    $"Its base {old.Text} became {same.Text}, so conversions to that type now warn."
                );
            }
            else if (!after.Bases.Any(type => type.Text == old.Text))
            {
                yield return Finding.Safe($"It now inherits {old.Text} through its base.");
            }
        }

        var known = before.Bases.Select(scope.Identity).ToHashSet();
        foreach (var added in after.Bases.Where(type => !known.Contains(scope.Identity(type))))
        {
            var supertype = supertypes.FirstOrDefault(candidate =>
                scope.Identity(candidate.Type) == scope.Identity(added)
            );
            var burden =
                supertype is null ? null
                : supertype.IsInterface ? InterfaceBurden(before, supertype, scope)
                : ClassBurden(
                    before,
                    [
                        .. supertypes
                            .Where(type => !type.IsInterface)
                            .TakeWhile(type => !known.Contains(scope.Identity(type.Type))),
                    ],
                    scope
                );
            yield return supertype is null ? Finding.Unclassified
            : burden is null ? Finding.Safe($"It gains the base {added.Text}, which asks nothing new of existing code.")
            : Finding.Breaking($"It gains the base {added.Text}, and existing code does not supply {burden.Name}.");
        }
    }

    private static Declaration? InterfaceBurden(Declaration type, Supertype added, Scope scope)
    {
        bool IsSupplied(Declaration member)
        {
            var name =
                member.Kind == DeclarationKind.Method
                    ? member.Name
                    : (member.Kind == DeclarationKind.Event ? "add_" : "get_") + member.Name;
            var prefix = $"{Fact.Implements}{added.Type.Text}.{name}(";
            return scope.After.FactsOf(type.Id).Count(fact => fact.StartsWith(prefix, StringComparison.Ordinal))
                == added.Members.Count(other => other.Name == member.Name);
        }

        return type.Kind == DeclarationKind.Interface && scope.Before.CanBeImplemented(type)
            ? added.Members.FirstOrDefault(member => Scope.IsAbstract(member, inInterface: true) && !IsSupplied(member))
            : null;
    }

    // Finds a member of the inserted base classes that is required, or still abstract at this type, and was not so before.
    private static Declaration? ClassBurden(Declaration type, List<Supertype> inserted, Scope scope)
    {
        var nearer = scope.After.In(type.Id).ToList();
        foreach (var member in inserted.SelectMany(supertype => supertype.Members))
        {
            bool IsNew(string modifier) =>
                member.Has(modifier)
                && !scope.Before.In(type.Id).Any(old => old.Has(modifier) && scope.SameSignature(old, member));

            if (
                IsNew("required")
                || (
                    IsNew("abstract")
                    && scope.Before.CanBeImplemented(type)
                    && !nearer.Exists(other => scope.SameSignature(other, member))
                )
            )
            {
                return member;
            }

            nearer.Add(member);
        }

        return null;
    }
}
