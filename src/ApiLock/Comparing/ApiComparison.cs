using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Pairs the declarations of two baselines, and has the rules judge each pair and each one left over.
/// </summary>
internal sealed class ApiComparison(Baseline before, Baseline after)
{
    private readonly List<ApiChange> _changes = [];
    private readonly ILookup<string, Declaration> _correctedBefore = before.Corrected.ToLookup(line => line.Container);
    private readonly ILookup<string, Declaration> _correctedAfter = after.Corrected.ToLookup(line => line.Container);
    private readonly HashSet<string> _visited = [];

    // Without a dependency, the generator lists some declarations differently, so only the exact API is compared.
    private readonly bool _listingsAreComparable = IsComplete(before.Api) && IsComplete(after.Api);

    public static List<ApiChange> Run(Baseline before, Baseline after, Scope scope) =>
        new ApiComparison(before, after).Run(scope);

    private static bool IsComplete(ApiModel api) => !api.FactValues(Declaration.Global, Fact.MissingAssembly).Any();

    private static IEnumerable<string> Namespaces(ApiModel api) =>
        api
            .Declarations.Select(declaration => declaration.Container)
            .Distinct()
            .Where(container => api.FindType(container) is null);

    // A type on one side may have the name of a namespace on the other.
    private static IEnumerable<Declaration> InNamespace(ApiModel api, string name) =>
        api.FindType(name) is null ? api.In(name) : [];

    private static string? Shown(Declaration? declaration, Declaration? other)
    {
        var lostMark = declaration is { IsOblivious: true } && other is { IsOblivious: false };
        return lostMark ? $"{declaration!.Text} // {Fact.Oblivious}" : declaration?.Text;
    }

    private List<ApiChange> Run(Scope start)
    {
        _changes.AddRange(AssemblyRules.Compare(start));
        var scope = start with { OuterPlatforms = [PlatformRules.Among(AssemblyRules.AttributesOf(before.Api))] };
        foreach (var name in Namespaces(before.Api).Union(Namespaces(after.Api)))
        {
            CompareContainer(name, InNamespace(before.Api, name), InNamespace(after.Api, name), scope);
        }

        if (_changes.Count == 0 && _listingsAreComparable)
        {
            CompareOrder();
        }

        return ApiReport.InReportOrder(_changes);
    }

    private void CompareContainer(
        string container,
        IEnumerable<Declaration> old,
        IEnumerable<Declaration> current,
        Scope scope
    )
    {
        var changesSoFar = _changes.Count;
        var pairing = new Pairing(old, current);

        // Unchanged lines are matched first: that is cheap, and right even among overloads that look alike.
        if (scope.Renames.ChangesNothing)
        {
            pairing.MatchBy(line => line.Canonical, line => line.Canonical);
        }

        pairing.MatchBy(scope.OldKey, scope.NewKey);
        var substituted = pairing.TakeSubstituted(member => PresenceRules.FindSubstitute(member, scope));
        foreach (var (member, substitute) in substituted)
        {
            Add(PresenceRules.Substituted(member, substitute, scope), member, null, member.Line);
        }

        pairing.MatchSuccessors();
        foreach (var pair in pairing.Pairs)
        {
            ComparePair(pair.Before, pair.After, scope);
        }

        // A dependency's type comes and goes with the base list that names it, and is judged there.
        foreach (var removed in pairing.Removed.Where(line => line is not { IsFromDependency: true, IsType: true }))
        {
            Add(PresenceRules.Removed(removed, scope), removed, null, removed.Line);
        }

        foreach (var added in pairing.Added.Where(line => line is not { IsFromDependency: true, IsType: true }))
        {
            Add(PresenceRules.Added(added, scope), null, added, scope.Owner?.Line);
        }

        foreach (var (overload, finding) in OverloadRules.Compare(pairing, substituted, scope))
        {
            Add([finding], overload, null, overload.Line, showsLines: false);
        }

        if (_changes.Count == changesSoFar && scope.Renames.ChangesNothing && _listingsAreComparable)
        {
            CompareCorrectedLines(container);
        }
    }

    private void ComparePair(Declaration old, Declaration current, Scope scope)
    {
        if (old.IsType && old.IsFromDependency != current.IsFromDependency)
        {
            var findings = current.IsFromDependency
                ? PresenceRules.Removed(old, scope)
                : PresenceRules.Added(current, scope);
            Add(findings, old, current, old.Line);
            return;
        }

        if (old.IsType && (before.Api.HasFact(old.Id, Fact.Unknown) || after.Api.HasFact(old.Id, Fact.Unknown)))
        {
            return;
        }

        Add(DeclarationRules.Compare(old, current, scope), old, current, old.Line);
        if (old.IsType && old.Kind == current.Kind && _visited.Add(old.Id))
        {
            CompareContainer(old.Id, before.Api.In(old.Id), after.Api.In(old.Id), scope.Inside(old, current));
        }
    }

    // The rules see the trailer's version of these lines, so a difference in the listing's version would go unnoticed.
    private void CompareCorrectedLines(string container)
    {
        static Declaration? Missing(IEnumerable<Declaration> lines, IEnumerable<Declaration> from) =>
            lines.ExceptBy(from.Select(line => line.Canonical), line => line.Canonical).FirstOrDefault();

        var old = Missing(_correctedBefore[container], _correctedAfter[container].Concat(after.Api.In(container)));
        var current = Missing(_correctedAfter[container], _correctedBefore[container].Concat(before.Api.In(container)));
        if (old is not null || current is not null)
        {
            Add([Finding.Unclassified], old, current, old?.Line);
        }
    }

    // The order of an enum's members decides nothing that is compiled in, but a strict check shows it.
    private void CompareOrder()
    {
        static IEnumerable<Declaration> EnumMembers(ApiModel api) =>
            api.Declarations.Where(line => line.Kind == DeclarationKind.EnumMember);

        var current = EnumMembers(after.Api).ToLookup(member => member.Container);
        foreach (var members in EnumMembers(before.Api).GroupBy(member => member.Container))
        {
            var (old, moved) = members
                .Zip(current[members.Key])
                .FirstOrDefault(pair => pair.First.Name != pair.Second.Name);
            if (old is not null)
            {
                Add([Finding.Safe("Its enum declares the same members in another order.")], old, moved, old.Line);
            }
        }
    }

    private void Add(
        IEnumerable<Finding> findings,
        Declaration? old,
        Declaration? current,
        int? line,
        bool showsLines = true
    )
    {
        var all = findings.Distinct().OrderByDescending(finding => finding.IsBreaking).ToList();
        if (all.Count == 0)
        {
            return;
        }

        var was = Shown(old, current);
        var now = Shown(current, old);
        var change = new ApiChange(
            all[0].IsBreaking,
            (old ?? current)!.Id,
            [.. all.Select(finding => finding.Reason)],
            was,
            now,
            line
        );
        _changes.Add(showsLines && was != now ? change : change with { Before = null, After = null });
    }
}
