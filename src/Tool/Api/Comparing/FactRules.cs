using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the facts about a type, or about the assembly, that no declaration shows.</summary>
internal static class FactRules
{
    public static IEnumerable<Finding> Compare(string container, Scope scope, bool isImplemented)
    {
        var (before, after) = (scope.Before.FactsOf(container), scope.After.FactsOf(container));
        return before
            .Except(after)
            .Select(Lost)
            .Concat(after.Except(before).Select(fact => Gained(fact, isImplemented)));
    }

    private static Finding Gained(string fact, bool isImplemented) =>
        fact switch
        {
            Fact.InternalAbstract => isImplemented
                ? Finding.Breaking("It gains an internal abstract member, which other assemblies cannot implement.")
                : Finding.Safe("It gains an internal abstract member, but no other assembly could implement the type."),
            Fact.Unmanaged => Finding.Safe("It no longer holds references, so it meets the 'unmanaged' constraint."),
            Fact.PublicFieldsOnly => Finding.Safe("All its fields can now be assigned."),
            Fact.Forwarded => Finding.Safe("It moved to another assembly, and a forwarder leads callers there."),
            ['[', ..] => Finding.Breaking($"It gains {fact}, so existing code now warns or fails to compile."),
            _ when fact.StartsWith(Fact.Implements, StringComparison.Ordinal) => Finding.Safe($"It now {fact}."),
            _ when fact.StartsWith(Fact.Reabstracts, StringComparison.Ordinal) => Finding.Breaking(
                $"It now {fact}, which existing implementers may not supply."
            ),
            _ => Finding.Unclassified,
        };

    private static Finding Lost(string fact) =>
        fact switch
        {
            Fact.InternalAbstract => Finding.Safe("It no longer has an internal abstract member."),
            Fact.Unmanaged => Finding.Breaking(
                "It now holds references, so it no longer meets the 'unmanaged' constraint."
            ),
            Fact.PublicFieldsOnly => Finding.Breaking(
                "It now has a field that callers cannot assign, so code that fills it field by field no longer compiles."
            ),
            Fact.Forwarded => Finding.Safe("It moved into this assembly."),
            ['[', ..] => Finding.Safe($"It loses {fact}."),
            _ when fact.StartsWith(Fact.Implements, StringComparison.Ordinal) => Finding.Breaking(
                $"It no longer {fact}, which existing implementers may not supply."
            ),
            _ when fact.StartsWith(Fact.Reabstracts, StringComparison.Ordinal) => Finding.Safe($"It no longer {fact}."),
            _ => Finding.Unclassified,
        };
}
