using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the levels of a new chain of base classes that may break existing code. <see cref="ChainSuspects"/> usually
/// leaves few. Otherwise each level gets a table of the harmful members that its subclasses see. It extends the table
/// of its base, so a member is judged once for all the classes that gain it and that stood alike before.
/// </summary>
internal sealed class GainedChains
{
    // Up to these, judging each suspect for one class costs less than a table.
    private const int FewSuspects = 12;

    private static readonly ImmutableSortedDictionary<string, Supertype> NoHarm = ImmutableSortedDictionary.Create<
        string,
        Supertype
    >(StringComparer.Ordinal);

    private readonly Dictionary<(string Level, string Heir), ImmutableSortedDictionary<string, Supertype>> _tables = [];

    private ILookup<string, string>? _overriders;
    private ChainSuspects? _suspects;

    /// <summary>The new base classes that may do harm, and those of their interfaces that override a member.</summary>
    public IEnumerable<Supertype> Suspects(Declaration type, Scope scope)
    {
        _overriders ??= Overriders(scope.After.Api);
        _suspects ??= new ChainSuspects(scope);
        var few = _suspects.Of(type, scope)?.Concat(OverridingInterfaces(type, scope)).Take(FewSuspects + 1).ToList();
        foreach (var supertype in few?.DistinctBy(supertype => supertype.Type.Text) ?? [])
        {
            yield return supertype;
        }

        if (few is { Count: <= FewSuspects })
        {
            yield break;
        }

        foreach (var supertype in Harmful(type, scope))
        {
            yield return supertype;
        }
    }

    private IEnumerable<Supertype> OverridingInterfaces(Declaration type, Scope scope) =>
        from overriders in _overriders!
        where scope.Before.AncestryOf(type.Id).Has(overriders.Key)
        from name in overriders
        from overriding in scope.After.AncestryOf(type.Id).Named(name).Select(scope.After.Instantiate)
        where overriding.IsInterface
        select overriding;

    private IEnumerable<Supertype> Harmful(Declaration type, Scope scope)
    {
        var parameters = (scope.After.Find(type.Id)?.TypeParameters ?? []).Select(parameter =>
            $"{parameter.Name} : {string.Join(',', parameter.Constraints)}"
        );
        var platforms = scope.OuterAttributes.SelectMany(uses => uses.Where(use => PlatformRules.Judges(use.Name)));

        var interfaces = scope
            .Before.SupertypesOf(type.Id, supertype => supertype.IsInterface || supertype.Entry is null)
            .Select(supertype => supertype.Type.Name)
            .ToList();
        var bodies = interfaces.SelectMany(name => scope.Before.Api.FactValues(name, Fact.Implements));

        // All that the verdict on an inherited member depends on, apart from the class's own members.
        string[] heir =
        [
            scope.Before.HeritageOf(scope.Owner!),
            $"{scope.IsExtended} {scope.IsCreated} {scope.IsImplemented}",
            .. parameters,
            .. interfaces.Where(_overriders!.Contains),
            .. bodies,
            .. platforms.Select(use => $"{use.Name}({new AttributeValue(use, scope.Before).Key})"),
        ];
        var parent = scope.After.SupertypesOf(type.Id, supertype => !supertype.IsInterface).FirstOrDefault();
        return TableOf(parent, string.Join('\n', heir), scope).Values.DistinctBy(level => level.Type.Text);
    }

    // The types that override a member of each interface.
    private static ILookup<string, string> Overriders(ApiModel api) =>
        api
            .Facts.Where(fact => Fact.KeywordOf(fact.Text) is Fact.Implements or Fact.Reabstracts)
            .Select(fact =>
                (Overridden: InterfaceMemberName.Parse(Fact.ValueOf(fact.Text)).Interface.Name, fact.Container)
            )
            .Distinct()
            .ToLookup(pair => pair.Overridden, pair => pair.Container);

    // Whether the interface overrides a member that the class had a default body for.
    private static bool MayReplaceBody(Supertype gained, Scope scope)
    {
        var old = scope.Before.AncestryOf(scope.Owner!.Id);
        return scope
            .Gained.Overridden(gained, scope)
            .Where(members => old.Has(members.Key))
            .SelectMany(members => members)
            .Any(member => InterfaceRules.HadDefaultBody(member, scope));
    }

    // A class's own members, or those of its subclasses, may still avert the harm.
    private static bool MayHarm(Declaration member, Scope scope)
    {
        if (scope.IsAbstract(member) && scope.IsImplemented)
        {
            return true;
        }

        return PresenceRules.OwnBurdens(member, scope.Owner!, scope).Any()
            || scope.InheritedOverloads.MayTakeCalls(member, scope);
    }

    // The level that declares each harmful member, by the member's signature.
    private ImmutableSortedDictionary<string, Supertype> TableOf(Supertype? level, string heir, Scope scope)
    {
        if (level is null || level.Type.Name == scope.Before.BaseClassOf(scope.Owner!.Id))
        {
            return NoHarm;
        }

        if (!_tables.TryGetValue((level.Type.Text, heir), out var table))
        {
            table = Extend(TableOf(scope.After.ParentOf(level), heir, scope), level, scope);
            _tables.Add((level.Type.Text, heir), table);
        }

        return table;
    }

    private static ImmutableSortedDictionary<string, Supertype> Extend(
        ImmutableSortedDictionary<string, Supertype> inherited,
        Supertype level,
        Scope scope
    )
    {
        var table = inherited.ToBuilder();
        var interfaces = scope.After.SupertypesOf(level, supertype => supertype.IsInterface);
        foreach (var overriding in interfaces.Where(supertype => MayReplaceBody(supertype, scope)))
        {
            table[$"interface {overriding.Type.Text}"] = overriding;
        }

        var members = level.Members.SelectMany(named => level.MembersNamed(named.Key)).ToList();
        table.RemoveRange(members.Select(scope.NewKey));
        foreach (var member in members.Where(member => MayHarm(member, scope)))
        {
            // A required member stays required when a later level overrides it.
            var key = scope.NewKey(member);
            table[member.Has("required") ? $"{key} in {level.Type.Text}" : key] = level;
        }

        return table.ToImmutable();
    }
}
