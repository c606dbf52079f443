using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges a declaration that only one side has.</summary>
internal static class PresenceRules
{
    public static IEnumerable<Finding> Removed(Declaration before, Scope scope) =>
        DeclarationRules.Reachable(
            before,
            [Finding.Breaking("It was removed or hidden, so code that uses it no longer compiles or loads.")],
            scope
        );

    /// <summary>The inherited or implied member that callers reach now that the type no longer declares this one.</summary>
    public static Declaration? FindSubstitute(Declaration before, Scope scope)
    {
        if (scope.Owner is not { Kind: DeclarationKind.Class or DeclarationKind.Struct } owner)
        {
            return null;
        }

        // The runtime looks in base classes for a method, but not for a field or a constructor.
        var inherited = before.Kind is DeclarationKind.Method or DeclarationKind.Property or DeclarationKind.Event
            ? Inherited(owner, scope)
            : [];
        var candidates = scope
            .Types.ImpliedMembersOf(owner.Id)
            .Concat(inherited)
            .Where(member => scope.SameSignature(before, member))
            .ToList();

        // An override may declare just one of a property's accessors; the others come from further up.
        return candidates is [var nearest, ..]
            ? nearest with
            {
                Accessors =
                [
                    .. (nearest.Has("override") ? candidates : [nearest])
                        .SelectMany(member => member.Accessors)
                        .DistinctBy(accessor => accessor.Name),
                ],
            }
            : null;
    }

    public static IEnumerable<Finding> Substituted(Declaration before, Declaration substitute, Scope outer)
    {
        var scope = outer.With(before, substitute);
        var breaks = DeclarationRules
            .Differences(before.Substitute(scope.Renames), substitute, scope)
            .Where(finding => finding.IsBreaking)
            .ToList();
        var reason =
            substitute.Container == before.Container
                ? "The compiler now supplies it for the record."
                : $"It is now inherited from {substitute.Container}.";

        // Callers of an override bind to the declaration that it overrides, which is judged in its own place.
        if (before.Has("override"))
        {
            breaks =
                scope.IsAbstract(substitute) && !scope.IsAbstract(before) && scope.IsImplemented
                    ? [MemberRules.BecameAbstract]
                    : [];
        }

        return DeclarationRules.Reachable(before, [.. breaks, Finding.Safe(reason)], scope);
    }

    public static IEnumerable<Finding> Added(Declaration after, Scope scope) =>
        [
            after switch
            {
                { Kind: DeclarationKind.Unreadable } => Finding.Unclassified,
                { IsType: true } => Finding.Safe("It is a new type."),
                _ when after.Has("required") && !after.Has("override") => Finding.Breaking(
                    "It is a new required member, which code that creates the type does not set."
                ),
                _ when scope.IsAbstract(after) && scope.IsImplemented => Finding.Breaking(
                    "It is a new abstract member, which existing implementers do not supply."
                ),
                _ when scope.IsAbstract(after) => Finding.Safe(
                    "It is a new abstract member, but no other assembly can implement the type."
                ),
                _ when after.Has("override") && after.Has("sealed") && scope.IsExtended => Finding.Breaking(
                    "It seals an inherited member, which subclasses may override."
                ),
                { Kind: DeclarationKind.Field }
                    when !after.Has("static")
                        && !after.Has("const")
                        && scope.Before.FactsOf(after.Container).Contains(Fact.PublicFieldsOnly) => Finding.Breaking(
                    "It is a new field, which code that fills the struct field by field leaves unassigned."
                ),
                { Kind: DeclarationKind.Constructor, Parameters: [] }
                    when scope.Owner?.Kind == DeclarationKind.Struct => Finding.Breaking(
                    "It is a new parameterless constructor, so 'new' no longer gives the struct's default value."
                ),
                _ when scope.InInterface => Finding.Safe(
                    "It is a new member with a body, so implementers need not supply it."
                ),
                _ => Finding.Safe("It is a new member."),
            },
        ];

    private static IEnumerable<Declaration> Inherited(Declaration owner, Scope scope) =>
        scope
            .Types.SupertypesOf(owner.Id)
            .Where(supertype => !supertype.IsInterface)
            .SelectMany(supertype => supertype.Members);
}
