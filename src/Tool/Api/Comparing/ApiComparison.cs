using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Pairs the declarations of two baselines, and has the rules judge each pair and each one left over.</summary>
internal sealed class ApiComparison(Baseline before, Baseline after)
{
    private readonly List<ApiChange> _changes = [];
    private readonly ILookup<string, Declaration> _correctedBefore = before.Corrected.ToLookup(declaration =>
        declaration.Container
    );
    private readonly ILookup<string, Declaration> _correctedAfter = after.Corrected.ToLookup(declaration =>
        declaration.Container
    );
    private readonly HashSet<string> _visited = [];

    /// <summary>Compares two baselines whose text differs, and so finds at least one change.</summary>
    public static List<ApiChange> Run(Baseline before, Baseline after, ITypeCatalog types) =>
        new ApiComparison(before, after).Run(new Scope(before.Api, after.Api, types));

    // The members of a type that is absent from one side are covered by the change to that type.
    private static IEnumerable<string> Roots(ApiModel api) =>
        api
            .Declarations.Select(declaration => declaration.Container)
            .Distinct()
            .Where(container => api.FindType(container) is null);

    private static bool IsSimilar(Declaration one, Declaration other) =>
        one.Kind == other.Kind && one.Name == other.Name && one.Kind != DeclarationKind.Unreadable && !one.IsType;

    private static string Shown(Declaration declaration, Declaration? other) =>
        declaration.Text + (declaration.IsOblivious && other is { IsOblivious: false } ? $" // {Fact.Oblivious}" : "");

    private List<ApiChange> Run(Scope scope)
    {
        if (!string.Equals(before.Api.AssemblyName, after.Api.AssemblyName, StringComparison.OrdinalIgnoreCase))
        {
            _changes.Add(
                new(
                    true,
                    "the assembly",
                    ["Its name changed, and compiled programs load it by name."],
                    before.Api.AssemblyName,
                    after.Api.AssemblyName,
                    null
                )
            );
        }

        Add("the assembly", FactRules.Compare(Declaration.Global, scope, isImplemented: false), null, null, null);
        foreach (var container in Roots(before.Api).Union(Roots(after.Api)))
        {
            CompareContainer(container, scope);
        }

        if (_changes.Count == 0)
        {
            AddLayoutChange();
        }

        return
        [
            .. _changes
                .OrderByDescending(change => change.IsBreaking)
                .ThenBy(change => change.Subject, StringComparer.Ordinal),
        ];
    }

    private void CompareContainer(string container, Scope scope)
    {
        if (!_visited.Add(container))
        {
            return;
        }

        var changesSoFar = _changes.Count;
        var removed = new List<Declaration>();
        var added = after.Api.In(container).ToList();
        foreach (var old in before.Api.In(container))
        {
            // An unchanged line first: it is cheap, and right even among overloads that look alike.
            var index = added.FindIndex(current => current.Canonical == old.Canonical);
            index = index >= 0 ? index : added.FindIndex(current => scope.SameSignature(old, current));
            if (index < 0)
            {
                removed.Add(old);
                continue;
            }

            ComparePair(old, added[index], scope);
            added.RemoveAt(index);
        }

        foreach (var old in removed)
        {
            if (PresenceRules.FindSubstitute(old, scope) is { } substitute)
            {
                Add(old.Id, PresenceRules.Substituted(old, substitute, scope), old, null, old.Line);
            }
            else if (
                added.FindAll(current => IsSimilar(old, current)) is [var successor]
                && removed.Count(other => IsSimilar(old, other)) == 1
            )
            {
                ComparePair(old, successor, scope);
                added.Remove(successor);
            }
            else
            {
                Add(old.Id, PresenceRules.Removed(old, scope), old, null, old.Line);
            }
        }

        added.ForEach(current =>
            Add(current.Id, PresenceRules.Added(current, scope), null, current, scope.Owner?.Line)
        );
        if (_changes.Count == changesSoFar && scope.Renames.All(pair => pair.Key == pair.Value))
        {
            CompareCorrectedLines(container);
        }
    }

    private void ComparePair(Declaration old, Declaration current, Scope scope)
    {
        Add(old.Id, DeclarationRules.Compare(old, current, scope), old, current, old.Line);
        if (old.IsType && old.Kind == current.Kind)
        {
            CompareContainer(old.Id, scope.Inside(old, current));
        }
    }

    // The rules see the trailer's version of these lines, so a difference in the listing's version would go unnoticed.
    private void CompareCorrectedLines(string container)
    {
        static Declaration? Missing(IEnumerable<Declaration> lines, IEnumerable<Declaration> from) =>
            lines
                .ExceptBy(from.Select(declaration => declaration.Canonical), declaration => declaration.Canonical)
                .FirstOrDefault();

        var old = Missing(_correctedBefore[container], _correctedAfter[container].Concat(after.Api.In(container)));
        var current = Missing(_correctedAfter[container], _correctedBefore[container].Concat(before.Api.In(container)));
        if ((old ?? current) is { } line)
        {
            Add(line.Id, [Finding.Unclassified], old, current, old?.Line);
        }
    }

    private void AddLayoutChange()
    {
        var (old, current) = (before.Text.Split('\n'), after.Text.Split('\n'));
        var line = old.Zip(current).TakeWhile(pair => pair.First == pair.Second).Count();
        _changes.Add(
            new(
                false,
                "the baseline's text",
                ["It declares the same API, in another order or spelling. This is the first line that differs."],
                old.ElementAtOrDefault(line)?.Trim(),
                current.ElementAtOrDefault(line)?.Trim(),
                line + 1
            )
        );
    }

    private void Add(string subject, IEnumerable<Finding> findings, Declaration? old, Declaration? current, int? line)
    {
        if (findings.Distinct().OrderByDescending(finding => finding.IsBreaking).ToList() is [var worst, ..] all)
        {
            var (was, now) = (old is null ? null : Shown(old, current), current is null ? null : Shown(current, old));
            _changes.Add(
                new(
                    worst.IsBreaking,
                    subject,
                    [.. all.Select(finding => finding.Reason)],
                    was == now ? null : was,
                    was == now ? null : now,
                    line
                )
            );
        }
    }
}
