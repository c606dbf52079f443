using System.Globalization;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the attributes of a declaration, a parameter, a type parameter or the assembly.</summary>
internal static class AttributeRules
{
    public const string Usage = "System.AttributeUsage";

    // Besides nullability, the compiler holds an override to these attributes of the member that it overrides.
    private static readonly string[] PartOfSignature =
    [
        KnownAttributes.Analysis + "DoesNotReturn",
        KnownAttributes.Analysis + "UnscopedRef",
        KnownAttributes.Compiler + "ScopedRef",
        KnownAttributes.TupleNames,
    ];

    public static IEnumerable<Finding> Compare(Declaration before, Declaration after, Scope scope)
    {
        var old = before.Attributes;
        var current = after.Attributes;

        // An attribute class without [AttributeUsage] has that of its base class.
        if (before.HasAttribute(Usage) == after.HasAttribute(Usage))
        {
            return Compare(old, current, "It", scope.IsOverridden(before), scope);
        }

        var findings = Compare(
            WithUsage(before, scope.Before),
            WithUsage(after, scope.After),
            "It",
            isOverridden: false,
            scope
        );
        return findings.DefaultIfEmpty(Finding.Safe("It has the same [AttributeUsage] as its base class."));
    }

    public static IEnumerable<Finding> Compare(
        IReadOnlyList<AttributeUse> before,
        IReadOnlyList<AttributeUse> after,
        string subject,
        bool isOverridden,
        Scope scope
    )
    {
        var findings = PlatformRules.Compare(before, after, subject, scope).ToList();
        var oldUses = before.ToLookup(use => (use.Target, use.Name));
        var newUses = after.ToLookup(use => (use.Target, use.Name));
        foreach (var kind in oldUses.Concat(newUses).Select(uses => uses.Key).Distinct())
        {
            var old = oldUses[kind].ToList();
            var current = newUses[kind].ToList();
            var isUnchecked = old.Count == current.Count && old.Concat(current).Any(IsUnchecked);
            if (
                PlatformRules.Judges(kind.Name)
                || isUnchecked
                || old.Select(TextOf).SequenceEqual(current.Select(TextOf))
            )
            {
                continue;
            }

            var change = $"{subject} {Verb(old, current)} {Label(kind.Target, kind.Name)}";
            var oldValues = old.ConvertAll(use => new AttributeValue(use, scope.Before));
            var newValues = current.ConvertAll(use => new AttributeValue(use, scope.After));
            findings.Add(Judge(kind.Name, oldValues, newValues, change, isOverridden));
        }

        return findings;
    }

    /// <summary>
    /// Judges the attributes that stop or drop calls, on a member that takes the calls of another one.
    /// </summary>
    public static IEnumerable<Finding> Obstacles(Declaration old, Declaration taker, Scope scope)
    {
        var obstacles = taker.Attributes.Where(IsObstacle).ToList();
        if (obstacles.Count == 0)
        {
            return [];
        }

        return Compare([.. old.Attributes.Where(IsObstacle)], obstacles, "It", isOverridden: false, scope)
            .Where(finding => finding.IsBreaking);
    }

    /// <summary>Whether the attribute can make a call warn, fail to compile or be left out.</summary>
    public static bool IsObstacle(AttributeUse use) =>
        use.Name is "System.Obsolete" or "System.Diagnostics.Conditional"
        || KnownAttributes.EffectOf(use.Name) == AttributeEffect.Demand;

    /// <summary>
    /// Whether the declarations may differ only because a missing assembly hides an attribute's arguments.
    /// </summary>
    public static bool HasUncheckedArguments(Declaration before, Declaration after)
    {
        static IEnumerable<AttributeUse> All(Declaration one) =>
            [
                .. one.Attributes,
                .. one.Parameters.SelectMany(parameter => parameter.Attributes),
                .. one.TypeParameters.SelectMany(parameter => parameter.Attributes),
            ];

        return All(before).Concat(All(after)).Any(IsUnchecked);
    }

    private static bool IsUnchecked(AttributeUse use) =>
        use.Arguments is [{ Text: KnownAttributes.UncheckedArguments }];

    private static string TextOf(AttributeUse use) =>
        string.Join(", ", use.Arguments.Select(argument => $"{argument.Name}={argument.Text}"));

    private static string Verb(List<AttributeUse> old, List<AttributeUse> current) =>
        (old, current) switch
        {
            ([], _) => "gains",
            (_, []) => "loses",
            _ => "has a different",
        };

    private static string Label(string target, string name)
    {
        var simpleName = name[(name.LastIndexOf('.') + 1)..];
        return target == "" ? $"[{simpleName}]" : $"[{target}: {simpleName}]";
    }

    private static List<AttributeUse> WithUsage(Declaration type, ApiView side)
    {
        var usage = type.Attributes.FirstOrDefault(use => use.Name == Usage) ?? side.LevelOf(type.Id).Usage;
        var others = type.Attributes.Where(use => use.Name != Usage).ToList();
        return usage is null ? others : [.. others, usage];
    }

    private static Finding Judge(
        string name,
        List<AttributeValue> old,
        List<AttributeValue> current,
        string change,
        bool isOverridden
    )
    {
        var oldKeys = old.Select(value => value.Key).Order(StringComparer.Ordinal).ToList();
        var newKeys = current.Select(value => value.Key).Order(StringComparer.Ordinal).ToList();
        if (oldKeys.SequenceEqual(newKeys))
        {
            return Finding.Safe($"{change} in spelling only: the values are the same.");
        }

        if (ByMeaning(name, old, current, change) is { } finding)
        {
            return finding;
        }

        var mustMatch =
            isOverridden && (name.Contains("Null", StringComparison.Ordinal) || PartOfSignature.Contains(name));
        return KnownAttributes.EffectOf(name) switch
        {
            AttributeEffect.None => Finding.Safe($"{change}, which does not affect callers."),
            AttributeEffect.Advice => Finding.Safe($"{change}, which only the trimming and AOT analysers read."),
            AttributeEffect.Promise when !oldKeys.Except(newKeys).Any() => Finding.Loosening(change, mustMatch),
            AttributeEffect.Promise => Finding.Breaking($"{change}, which existing code may rely on."),
            AttributeEffect.Demand when !newKeys.Except(oldKeys).Any() => Finding.Loosening(change, mustMatch),
            AttributeEffect.Demand => Finding.Breaking($"{change}, so existing code now warns or fails to compile."),
            AttributeEffect.Behaviour => Finding.Breaking(
                $"{change}, which changes how existing code compiles or behaves."
            ),
            _ => Finding.Breaking($"{change}. Code may read that attribute, so this counts as breaking."),
        };
    }

    // The attributes for which it matters how the arguments changed.
    private static Finding? ByMeaning(
        string name,
        List<AttributeValue> old,
        List<AttributeValue> current,
        string change
    ) =>
        name switch
        {
            "System.Obsolete" when current.Exists(IsError) && !old.Exists(IsError) => Finding.Breaking(
                $"{change} that is an error, so code that uses it no longer compiles."
            ),
            "System.Obsolete" => Finding.Safe($"{change}, which stops no code from compiling."),
            Usage when IsWider(old.FirstOrDefault(), current.FirstOrDefault()) => Finding.Safe(
                $"{change}, which allows every earlier use."
            ),
            Usage => Finding.Breaking($"{change}, so earlier uses may no longer compile, or be inherited differently."),
            KnownAttributes.Priority => Finding.Safe($"{change}. Calls that this moves are listed on their own."),
            KnownAttributes.Compiler + "DecimalConstant"
            or KnownAttributes.Compiler + "DateTimeConstant" when old.Count > 0 && current.Count > 0 =>
                Finding.Breaking($"{change}: its value changed, and callers have the old one compiled in."),
            KnownAttributes.Analysis + "ConstantExpected" when ValidationRules.ExpectsAsLittle(old, current) =>
                Finding.Safe($"{change}, and accepts every constant that it did."),
            _ when ValidationRules.AcceptsAsMuch(name, old, current) => Finding.Safe(
                $"{change}, and accepts every value that it did."
            ),
            _ => null,
        };

    private static bool IsError(AttributeValue obsolete) => obsolete.Positional is [_, "true"];

    private static bool IsWider(AttributeValue? old, AttributeValue? current)
    {
        static int Targets(AttributeValue? usage) =>
            usage is { Positional: [var targets] }
            && int.TryParse(AttributeValue.Bare(targets), CultureInfo.InvariantCulture, out var bits)
                ? bits
                : (int)AttributeTargets.All;
        static bool AllowsMultiple(AttributeValue? usage) => usage?.Option("AllowMultiple") == "true";
        static bool IsInherited(AttributeValue? usage) => usage?.Option("Inherited") != "false";

        var keepsTargets = (Targets(old) & ~Targets(current)) == 0;
        return keepsTargets
            && (AllowsMultiple(current) || !AllowsMultiple(old))
            && IsInherited(old) == IsInherited(current);
    }
}
