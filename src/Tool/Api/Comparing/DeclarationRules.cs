using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Applies every rule to a declaration that both sides have.</summary>
internal static class DeclarationRules
{
    public static List<Finding> Compare(Declaration original, Declaration after, Scope outer)
    {
        var scope = outer.With(original, after);
        var before = original.Substitute(scope.Renames);
        if (before.Kind != after.Kind)
        {
            return
            [
                Finding.Breaking(
                    $"It changed from {Describe(before)} to {Describe(after)}, which callers use differently."
                ),
            ];
        }

        var differs = before.Canonical != after.Canonical;
        var findings = new List<Finding>();
        if (differs || before.IsOblivious != after.IsOblivious)
        {
            findings.AddRange(Differences(before, after, scope));
        }

        if (differs && findings.Count == 0)
        {
            findings.Add(Finding.Unclassified);
        }

        if (before.IsType)
        {
            findings.AddRange(FactRules.Compare(before.Id, scope, scope.Before.CanBeImplemented(original)));
        }

        findings.AddRange(
            original
                .TypeParameters.Zip(after.TypeParameters)
                .Where(pair => pair.First.Name != pair.Second.Name)
                .Select(pair =>
                    Finding.Safe(
                        $"Type parameter {pair.First.Name} is now called {pair.Second.Name}; callers go by its position."
                    )
                )
        );
        return Reachable(before, findings, scope);
    }

    /// <summary>Every difference that a rule knows, between two declarations of one kind that name their type parameters alike.</summary>
    public static IEnumerable<Finding> Differences(Declaration before, Declaration after, Scope scope) =>
        [
            .. Visibility(before, after),
            .. before.IsType ? TypeRules.Compare(before, after, scope) : MemberRules.Compare(before, after, scope),
            .. SignatureRules.Compare(before, after, scope),
            .. GenericRules.Compare(before, after, scope),
            .. AttributeRules.Compare(before.Attributes, after.Attributes, "It", scope.IsOverridden(before)),
        ];

    /// <summary>No change to a protected member can break a program that cannot derive from its type.</summary>
    public static List<Finding> Reachable(Declaration before, List<Finding> findings, Scope scope) =>
        findings.Exists(finding => finding.IsBreaking)
        && before.Has("protected")
        && scope.Owner is { Kind: DeclarationKind.Class }
        && !scope.IsExtended
            ? [Finding.Safe("It was protected in a class that no other assembly can derive from.")]
            : findings;

    private static string Describe(Declaration declaration) =>
        declaration.Kind switch
        {
            DeclarationKind.Interface => "an interface",
            DeclarationKind.Enum => "an enum",
            DeclarationKind.Class or DeclarationKind.Struct or DeclarationKind.Delegate =>
                $"a {declaration.Kind.ToString().ToLowerInvariant()}",
            _ => "a member",
        };

    private static IEnumerable<Finding> Visibility(Declaration before, Declaration after) =>
        (before.Has("protected"), after.Has("protected")) switch
        {
            (false, true) => [Finding.Breaking("It became protected, so only subclasses can use it.")],
            (true, false) when before.IsType => [Finding.Safe("It became public.")],
            _ => [],
        };
}
