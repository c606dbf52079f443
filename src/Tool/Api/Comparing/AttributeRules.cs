using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the attributes of a declaration, a parameter or a type parameter.</summary>
internal static class AttributeRules
{
    public static IEnumerable<Finding> Compare(
        IReadOnlyList<AttributeUse> before,
        IReadOnlyList<AttributeUse> after,
        string subject,
        bool isOverridden
    )
    {
        foreach (
            var (target, name) in before
                .Concat(after)
                .Select(attribute => (attribute.Target, attribute.Name))
                .Distinct()
        )
        {
            List<string> Uses(IEnumerable<AttributeUse> attributes) =>
                [
                    .. attributes
                        .Where(use => use.Target == target && use.Name == name)
                        .Select(use => use.Arguments)
                        .Order(StringComparer.Ordinal),
                ];

            var (old, current) = (Uses(before), Uses(after));
            if (!old.SequenceEqual(current))
            {
                var label = $"[{(target == "" ? "" : target + ": ")}{name[(name.LastIndexOf('.') + 1)..]}]";
                var change =
                    $"{subject} {(old.Count == 0 ? "gains" : current.Count == 0 ? "loses" : "has a different")} {label}";
                yield return Judge(name, old, current, change, isOverridden);
            }
        }
    }

    private static Finding Judge(string name, List<string> old, List<string> current, string change, bool isOverridden)
    {
        var onlyGains = !old.Except(current).Any();
        var onlyLoses = !current.Except(old).Any();

        // The compiler holds overrides to a signature's nullability, lifetimes and tuple names, but not to its other attributes.
        var mustMatch =
            isOverridden
            && (
                name.Contains("Null", StringComparison.Ordinal)
                || name
                    is KnownAttributes.Analysis + "DoesNotReturn"
                        or KnownAttributes.Analysis + "UnscopedRef"
                        or KnownAttributes.Compiler + "ScopedRef"
                        or KnownAttributes.Compiler + "TupleElementNames"
            );
        return (name, KnownAttributes.EffectOf(name)) switch
        {
            ("System.Obsolete", _) => current.Exists(IsError) && !old.Exists(IsError)
                ? Finding.Breaking($"{change} that is an error, so code that uses it no longer compiles.")
                : Finding.Safe($"{change}, which stops no code from compiling."),
            ("System.AttributeUsage", _) => IsWider(old.FirstOrDefault(), current.FirstOrDefault())
                ? Finding.Safe($"{change}, which allows every earlier use.")
                : Finding.Breaking($"{change}, so earlier uses may no longer compile, or be inherited differently."),
            ("System.Runtime.Versioning.SupportedOSPlatform", _) when old.Count > 0 && current.Count > 0 => onlyGains
                ? Finding.Safe($"{change}, which supports more platforms.")
                : Finding.Breaking($"{change}, so code for a platform that it supported now warns."),
            (KnownAttributes.Compiler + "DecimalConstant" or KnownAttributes.Compiler + "DateTimeConstant", _)
                when old.Count > 0 && current.Count > 0 => Finding.Breaking(
                $"{change}: its value changed, and callers have the old one compiled in."
            ),
            (_, AttributeEffect.None) => Finding.Safe($"{change}, which does not affect callers."),
            (_, AttributeEffect.Advice) => Finding.Safe($"{change}, which only the trimming and AOT analysers read."),
            (_, AttributeEffect.Promise) => onlyGains
                ? Finding.Loosening(change, mustMatch)
                : Finding.Breaking($"{change}, which existing code may rely on."),
            (_, AttributeEffect.Demand) => onlyLoses
                ? Finding.Loosening(change, mustMatch)
                : Finding.Breaking($"{change}, so existing code now warns or fails to compile."),
            (_, AttributeEffect.Behaviour) => Finding.Breaking(
                $"{change}, which changes how existing code compiles or behaves."
            ),
            _ => Finding.Breaking($"{change}. Code may read that attribute, so this counts as breaking."),
        };
    }

    private static bool IsError(string arguments) => Tokens.Of(arguments) is [_, { Text: "," }, { Text: "true" }, ..];

    private static bool IsWider(string? old, string? current)
    {
        const string All = "System.AttributeTargets.All";
        static string[] Parts(string? arguments) => (arguments ?? All).Split(", ");

        var (was, now) = (Parts(old), Parts(current));
        return (now[0] == All || !was[0].Split('|').Except(now[0].Split('|')).Any())
            && (now.Contains("AllowMultiple=true") || !was.Contains("AllowMultiple=true"))
            && now.Contains("Inherited=false") == was.Contains("Inherited=false");
    }
}
