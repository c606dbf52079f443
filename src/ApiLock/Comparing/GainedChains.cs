using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Finds the levels of a new chain of base classes that may break existing code.</summary>
internal sealed class GainedChains
{
    private List<Overriders>? _overriders;
    private ChainSuspects? _suspects;

    /// <summary>The new base classes that may do harm, and those of their interfaces that override a member.</summary>
    public IEnumerable<Supertype> Suspects(Declaration type, Func<Supertype, bool> isGained, Scope scope)
    {
        _overriders ??= OverridersIn(scope.After.Api);
        _suspects ??= new ChainSuspects(scope);
        var classes = _suspects.Of(type, scope) ?? scope.After.SupertypesOf(type.Id, isGained);
        return classes.Concat(OverridingInterfaces(type, scope));
    }

    // An interface does harm only if it overrides a member that the class had a default body for.
    private IEnumerable<Supertype> OverridingInterfaces(Declaration type, Scope scope) =>
        from overriders in scope.Budget.Counting(_overriders!)
        where scope.Before.AncestryOf(type.Id).Has(overriders.Member.Interface.Name)
        where InterfaceRules.HadDefaultBody(overriders.Member, scope)
        from name in scope.Budget.Counting(overriders.Types)
        from overriding in scope.After.AncestryOf(type.Id).Named(name).Select(scope.After.Instantiate)
        select overriding;

    private static List<Overriders> OverridersIn(ApiModel api) =>
        [
            .. from fact in api.Facts
            where Fact.KeywordOf(fact.Text) is Fact.Implements or Fact.Reabstracts
            where api.FindType(fact.Container)?.Kind is not (DeclarationKind.Class or DeclarationKind.Struct)
            let member = InterfaceMemberName.Parse(Fact.ValueOf(fact.Text))
            group (Member: member, fact.Container) by (Interface: member.Interface.Name, member.Name) into same
            select new Overriders(same.First().Member, [.. same.Select(one => one.Container).Distinct()]),
        ];

    /// <summary>The interfaces that override a member of another, or an overload of it.</summary>
    private sealed record Overriders(InterfaceMemberName Member, List<string> Types);
}
