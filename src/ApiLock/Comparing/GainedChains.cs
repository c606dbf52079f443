using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the levels of a new chain of base classes that may break existing code. Each level has a table of the harmful
/// members that its subclasses see. It extends the table of its base and shares its memory, so a member is judged once
/// for all the classes that gain it and that stood alike before.
/// </summary>
internal sealed class GainedChains
{
    private static readonly ImmutableSortedDictionary<string, Supertype> NoHarm = ImmutableSortedDictionary.Create<
        string,
        Supertype
    >(StringComparer.Ordinal);

    private readonly Dictionary<(string Level, string Heir), ImmutableSortedDictionary<string, Supertype>> _tables = [];

    private HashSet<string>? _overridable;

    /// <summary>The new base classes that may do harm, and those of their interfaces that override a member.</summary>
    public IEnumerable<Supertype> Suspects(Declaration type, Scope scope)
    {
        var parameters = (scope.After.Find(type.Id)?.TypeParameters ?? []).Select(parameter =>
            $"{parameter.Name} : {string.Join(',', parameter.Constraints)}"
        );
        var platforms = scope.OuterAttributes.SelectMany(uses => uses.Where(use => PlatformRules.Judges(use.Name)));

        _overridable ??= OverriddenInterfaces(scope.After.Api);
        var interfaces = scope
            .Before.SupertypesOf(type.Id, supertype => supertype.IsInterface || supertype.Entry is null)
            .Select(supertype => supertype.Type.Name)
            .Where(_overridable.Contains);

        // All that the verdict on an inherited member depends on, apart from the class's own members.
        string[] heir =
        [
            scope.Before.HeritageOf(scope.Owner!),
            $"{scope.IsExtended} {scope.IsCreated} {scope.IsImplemented}",
            .. parameters,
            .. interfaces,
            .. platforms.Select(use => $"{use.Name}({new AttributeValue(use, scope.Before).Key})"),
        ];
        var parent = scope.After.SupertypesOf(type.Id, supertype => !supertype.IsInterface).FirstOrDefault();
        return TableOf(parent, string.Join('\n', heir), scope).Values.DistinctBy(level => level.Type.Text);
    }

    private static HashSet<string> OverriddenInterfaces(ApiModel api) =>
        [
            .. api
                .Facts.Where(fact => Fact.KeywordOf(fact.Text) is Fact.Implements or Fact.Reabstracts)
                .Select(fact => InterfaceMemberName.Parse(Fact.ValueOf(fact.Text)).Interface.Name),
        ];

    // Whether the interface overrides a member of one that the class had.
    private static bool MayReplaceBody(Supertype gained, Scope scope)
    {
        var old = scope.Before.AncestryOf(scope.Owner!.Id);
        return scope.Gained.Overridden(gained, scope).Any(members => old.Named(members.Key).Count > 0);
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
