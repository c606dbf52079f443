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

        if (differs && findings.Count == 0 && !AttributeRules.HasUncheckedArguments(before, after))
        {
            findings.Add(Finding.Unclassified);
        }

        if (differs && !before.IsType && outer.Owner is not null)
        {
            findings.AddRange(outer.InheritedOverloads.TakenBy(new Overload(before, after), outer));
        }

        if (before.IsType)
        {
            var inside = outer.Inside(original, after);
            findings.AddRange(FactRules.Compare(after, inside));
            findings.AddRange(InterfaceRules.SecondInstances(original, after, inside));
            findings.AddRange(inside.Ambiguities.Of(after, inside));
        }

        foreach (var (old, current) in original.TypeParameters.Zip(after.TypeParameters))
        {
            if (old.Name != current.Name)
            {
                findings.Add(
                    Finding.Safe($"Type parameter {old.Name} is now called {current.Name}; callers go by its position.")
                );
            }
        }

        return Reachable(before, findings, scope);
    }

    /// <summary>
    /// Every difference that a rule knows, between two declarations of one kind that name their type parameters alike.
    /// </summary>
    public static IEnumerable<Finding> Differences(Declaration before, Declaration after, Scope scope) =>
        [
            .. Visibility(before, after, scope),
            .. before.IsType ? TypeRules.Compare(before, after, scope) : MemberRules.Compare(before, after, scope),
            .. SignatureRules.Compare(before, after, scope),
            .. GenericRules.Compare(before, after, scope),
            .. AttributeRules.Compare(before, after, scope),
        ];

    /// <summary>No change to a protected member can break a program that cannot derive from its type.</summary>
    public static List<Finding> Reachable(Declaration before, List<Finding> findings, Scope scope)
    {
        var isProtected = before.Has("protected") && scope.Owner is { Kind: DeclarationKind.Class };
        if (isProtected && findings.Exists(finding => finding.IsBreaking) && !scope.IsExtended)
        {
            return [Finding.Safe("It is protected in a class that no other assembly can derive from.")];
        }

        return findings;
    }

    private static string Describe(Declaration declaration) =>
        declaration.Kind switch
        {
            DeclarationKind.Interface => "an interface",
            DeclarationKind.Enum => "an enum",
            DeclarationKind.Class => "a class",
            DeclarationKind.Struct => "a struct",
            DeclarationKind.Delegate => "a delegate",
            _ => "a member",
        };

    private static IEnumerable<Finding> Visibility(Declaration before, Declaration after, Scope scope) =>
        (before.Has("protected"), after.Has("protected")) switch
        {
            (false, true) when before.Kind == DeclarationKind.Constructor && scope.Owner!.Has("abstract") =>
            [
                Finding.Safe("It became protected, and only subclasses could call it before."),
            ],
            (false, true) => [Finding.Breaking("It became protected, so only subclasses can use it.")],
            (true, false) when before.IsType => [Finding.Safe("It became public.")],
            _ => [],
        };
}
