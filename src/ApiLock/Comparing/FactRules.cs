using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the facts about a type that no declaration shows. The scope is that of the type's members.</summary>
internal static class FactRules
{
    // A side that lacks a dependency may have these wrong.
    private static readonly string[] FromDependencies =
    [
        Fact.Unmanaged,
        Fact.Holds,
        Fact.Explicit,
        Fact.Bypasses,
        Fact.Maps,
        Fact.InternalAbstract,
    ];

    // These are not judged by whether they come or go.
    private static readonly string[] JudgedApart =
    [
        Fact.InternalAbstract,
        Fact.FieldOrder,
        Fact.SlotOrder,
        Fact.PartlyUnknown,
    ];

    public static IEnumerable<Finding> Compare(Declaration type, Scope scope)
    {
        var isGuess =
            scope.Before.Api.HasFact(type.Id, Fact.PartlyUnknown)
            || scope.After.Api.HasFact(type.Id, Fact.PartlyUnknown);
        bool IsJudged(string fact) =>
            !JudgedApart.Contains(Fact.KeywordOf(fact))
            && !(isGuess && FromDependencies.Contains(Fact.KeywordOf(fact)));

        var before = scope.Before.Api.FactsOf(type.Id).Where(IsJudged).Select(fact => Renamed(fact, scope)).ToList();
        var after = scope.After.Api.FactsOf(type.Id).Where(IsJudged).ToList();
        return
        [
            .. before.Except(after).Select(fact => Lost(fact, scope)),
            .. after.Except(before).Select(fact => Gained(fact, scope)),
            .. isGuess ? [] : InternalAbstractMember(type, scope),
            .. Order(type, Fact.FieldOrder, scope),
            .. Order(type, Fact.SlotOrder, scope),
        ];
    }

    private static string Renamed(string fact, Scope scope) =>
        Fact.ValueOf(fact) == "" ? fact : $"{Fact.KeywordOf(fact)} {scope.Renames.ApplyTo(Fact.ValueOf(fact))}";

    private static Finding Gained(string fact, Scope scope)
    {
        var value = Fact.ValueOf(fact);
        return Fact.KeywordOf(fact) switch
        {
            Fact.Unmanaged => Finding.Safe("It no longer holds references, so it meets the 'unmanaged' constraint."),
            Fact.Holds when IsConstrainedToUnmanaged(value, scope) => Finding.Safe(
                "It now has a field of a type parameter that is always 'unmanaged'."
            ),
            Fact.Holds when scope.Before.Api.HasFact(scope.Owner!.Id, Fact.Unmanaged) => Finding.Breaking(
                "It now has a field of a type parameter, so with a class as that argument it is no longer 'unmanaged'."
            ),
            Fact.Holds => Finding.Safe("It is 'unmanaged' if its type arguments are."),
            Fact.PublicFieldsOnly => Finding.Safe("All its fields are now public."),
            Fact.Element => Finding.Safe($"Its elements are now of type {value}."),
            Fact.ElementName => Finding.Safe($"Its elements gain the tuple name {value}."),
            Fact.DefaultMember => Finding.Safe($"Its default member is now {value}."),
            Fact.Forwarded => Finding.Safe("It moved to another assembly, and a forwarder leads callers there."),
            Fact.Implements when MayClash(value, scope) => Finding.Breaking(
                $"It now {fact}, which is ambiguous in a class that gets another body from a second interface."
            ),
            Fact.Implements => Finding.Safe($"It now {fact}."),
            Fact.Reabstracts => Finding.Breaking($"It now {fact}, which existing implementers may not supply."),
            Fact.Explicit or Fact.Bypasses => Redirected(fact, "no longer reach", scope),
            Fact.Maps => Redirected(fact, "now reach", scope),
            _ => Finding.Unclassified,
        };
    }

    private static bool IsConstrainedToUnmanaged(string position, Scope scope)
    {
        var parameters = scope.After.Find(scope.Owner!.Id)?.TypeParameters ?? [];
        return int.TryParse(position, out var index)
            && parameters.ElementAtOrDefault(index)?.Constraints.Contains("unmanaged") == true;
    }

    private static Finding Lost(string fact, Scope scope)
    {
        var value = Fact.ValueOf(fact);
        return Fact.KeywordOf(fact) switch
        {
            Fact.Unmanaged => Finding.Breaking(
                "It now holds references, so it no longer meets the 'unmanaged' constraint."
            ),
            Fact.Holds => Finding.Safe("One of its type arguments no longer decides whether it is 'unmanaged'."),
            Fact.PublicFieldsOnly => Finding.Breaking(
                "It now has a field that callers cannot assign, so code that fills it field by field no longer "
                    + "compiles."
            ),
            Fact.Element => Finding.Breaking($"Its elements are no longer of type {value}."),
            Fact.ElementName => Finding.Breaking($"Its elements lose the tuple name {value}, which code may use."),
            Fact.DefaultMember => Finding.Breaking(
                $"Its default member is no longer {value}, so code that relies on that fails."
            ),
            Fact.Forwarded => Finding.Safe("It moved into this assembly."),
            Fact.Implements when !scope.InInterface => Finding.Safe($"No internal interface of it {fact} now."),
            Fact.Implements => Finding.Breaking($"It no longer {fact}, which existing implementers may not supply."),
            Fact.Reabstracts => Finding.Safe($"It no longer {fact}."),
            Fact.Explicit or Fact.Bypasses => Redirected(fact, "now reach", scope),
            Fact.Maps => Redirected(fact, "no longer reach", scope),
            _ => Finding.Unclassified,
        };
    }

    // Another method implements an interface's member. That changes nothing unless both existed before.
    private static Finding Redirected(string fact, string effect, Scope scope)
    {
        var value = Fact.ValueOf(fact);
        var member = InterfaceMemberName.Parse(value);
        var name = Fact.KeywordOf(fact) == Fact.Maps ? value[(value.LastIndexOf(' ') + 1)..] : member.Name;
        var owner = scope.Owner!;
        bool Sees(ApiView side)
        {
            var members = side.Declared(owner.Id, name);
            if (Fact.KeywordOf(fact) != Fact.Bypasses)
            {
                members = members.Concat(side.Inherited(owner, name)).Where(scope.IsOverridden);
            }

            return members.Any(member.CouldBe);
        }

        if (HadInterfaceMember(value, scope) && Sees(scope.Before) && Sees(scope.After))
        {
            return Finding.Breaking(
                $"Calls of {member.Interface.Text}.{member.Name} {effect} its own {name}, or the overrides of that."
            );
        }

        return Finding.Safe(
            $"It implements {member.Interface.Text}.{member.Name} in another way, which existing code cannot notice."
        );
    }

    // Whether existing code may get another body for the member. A class has this fact from an internal interface.
    private static bool MayClash(string text, Scope scope)
    {
        if (scope.InInterface)
        {
            return scope.IsImplemented && HadInterfaceMember(text, scope);
        }

        var member = InterfaceMemberName.Parse(text);
        var existed = scope.Before.Declared(member.Interface.Name, member.Name).Any(member.CouldBe);
        return scope.IsExtended
            && (HadInterfaceMember(text, scope) || (existed && !InterfaceRules.HasOwnMethod(member, scope)));
    }

    private static bool HadInterfaceMember(string text, Scope scope)
    {
        var member = InterfaceMemberName.Parse(text);
        var supertypes = scope
            .Before.AncestryOf(scope.Owner!.Id)
            .Named(member.Interface.Name)
            .Select(scope.Before.Instantiate);
        return supertypes.SelectMany(supertype => supertype.MembersNamed(member.Name)).Any(member.CouldBe);
    }

    private static IEnumerable<Finding> InternalAbstractMember(Declaration type, Scope scope)
    {
        if (!type.Has("abstract") && type.Kind != DeclarationKind.Interface)
        {
            return [];
        }

        var had = scope.Before.Derivation.HasInternalAbstractMember(scope.Owner!);
        var has = scope.After.Derivation.HasInternalAbstractMember(type);
        bool IsNowClosed(Declaration old) =>
            scope.After.Api.FindType(old.Id) is { } current
            && scope.After.Derivation.HasInternalAbstractMember(current);

        return (had, has) switch
        {
            (true, false) => [Finding.Safe("It no longer has an internal abstract member.")],
            (false, true) when scope.Before.Derivation.ImplementableThrough(scope.Owner!).Any(IsNowClosed) =>
            [
                Finding.Breaking("It gains an internal abstract member, which other assemblies cannot implement."),
            ],
            (false, true) =>
            [
                Finding.Safe("It gains an internal abstract member, but no other assembly could implement the type."),
            ],
            _ => [],
        };
    }

    private static IEnumerable<Finding> Order(Declaration type, string keyword, Scope scope)
    {
        string[] Names(ApiView side) =>
            [
                .. side
                    .Api.FactValues(type.Id, keyword)
                    .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)),
            ];

        var before = Names(scope.Before);
        var after = Names(scope.After);
        if (before.Intersect(after).SequenceEqual(after.Intersect(before)))
        {
            yield break;
        }

        var order = string.Join(", ", after);
        yield return Finding.Breaking(
            keyword == Fact.FieldOrder
                ? $"Its fields are now in the order {order}, so code that relies on its layout reads the wrong ones."
                : $"Its methods are now in the order {order}, and COM calls them by position."
        );
    }
}
