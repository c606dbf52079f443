using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Judges the assembly's identity and attributes.</summary>
internal static class AssemblyRules
{
    private const string Subject = "the assembly";

    public static IEnumerable<ApiChange> Compare(Scope scope)
    {
        var before = scope.Before.Api;
        var after = scope.After.Api;
        if (!string.Equals(before.AssemblyName, after.AssemblyName, StringComparison.OrdinalIgnoreCase))
        {
            yield return Broken(
                "Its name changed, and compiled programs load it by name.",
                before.AssemblyName,
                after.AssemblyName
            );
        }

        var oldKey = ValueOf(before, Fact.Key) ?? "none";
        var newKey = ValueOf(after, Fact.Key) ?? "none";
        if (oldKey != newKey)
        {
            yield return Broken(
                "Its strong-name key changed, and the key is part of the name that programs load it by.",
                $"key {oldKey}",
                $"key {newKey}"
            );
        }

        if (
            Version.TryParse(ValueOf(before, Fact.Version), out var floor)
            && Version.TryParse(ValueOf(after, Fact.Version), out var version)
            && version < floor
        )
        {
            yield return Broken(
                "Its version went down, and a compiled program does not load a lower one than it was built with.",
                $"version {floor}",
                $"version {version}"
            );
        }

        foreach (
            var name in AttributesOf(before)
                .Concat(AttributesOf(after))
                .Select(attribute => attribute.Name)
                .Distinct()
                .Where(name => !PlatformRules.Judges(name))
        )
        {
            foreach (var change in CompareAttributes(scope, other => other == name))
            {
                yield return change;
            }
        }

        foreach (var change in CompareAttributes(scope, PlatformRules.Judges))
        {
            yield return change;
        }
    }

    public static IReadOnlyList<AttributeUse> AttributesOf(ApiModel api) =>
        [
            .. api.FactsOf(Declaration.Global)
                .Where(fact => fact.StartsWith('['))
                .SelectMany(DeclarationParser.ParseAttributes),
        ];

    private static IEnumerable<ApiChange> CompareAttributes(Scope scope, Func<string, bool> isChosen)
    {
        var before = AttributesOf(scope.Before.Api).Where(attribute => isChosen(attribute.Name)).ToList();
        var after = AttributesOf(scope.After.Api).Where(attribute => isChosen(attribute.Name)).ToList();
        return AttributeRules
            .Compare(before, after, "It", isOverridden: false, scope)
            .Select(finding =>
                ApiChange.About(Subject, finding) with
                {
                    Before = TextOf(before),
                    After = TextOf(after),
                }
            );
    }

    private static string? TextOf(List<AttributeUse> attributes)
    {
        static string Spell(AttributeArgument argument) =>
            argument.Name is null ? argument.Text : $"{argument.Name}={argument.Text}";

        var texts = attributes.Select(use => $"[{use.Name}({string.Join(", ", use.Arguments.Select(Spell))})]");
        return attributes.Count == 0 ? null : string.Join(' ', texts);
    }

    private static string? ValueOf(ApiModel api, string keyword) =>
        api.FactValues(Declaration.Global, keyword).FirstOrDefault();

    private static ApiChange Broken(string reason, string before, string after) =>
        ApiChange.About(Subject, Finding.Breaking(reason)) with
        {
            Before = before,
            After = after,
        };
}
