using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the inherited method whose calls an overload takes, if that is new or has new ways to be called. C# does not
/// look at a base type once a method of the derived one fits, however much better the base's would. An override counts
/// as a method of the base.
/// </summary>
internal sealed class InheritedOverloads
{
    private static readonly Finding Undecided = Finding.Undecided(
        "Finding whether it takes the calls of an inherited overload"
    );

    private OverloadIndex? _index;

    public IEnumerable<Finding> TakenBy(Overload rival, Scope scope)
    {
        IEnumerable<Finding> First() =>
            Losses(rival, scope).Where(loss => !WasTakenAlready(loss.Old, scope)).Select(loss => loss.Finding).Take(1);

        return scope.Budget.Ask(rival.Size, First, Undecided);
    }

    private IEnumerable<(Declaration Old, Finding Finding)> Losses(Overload rival, Scope scope)
    {
        var added = rival.After;
        if (
            !OverloadIndex.HasOverloads(added)
            || !rival.HasNewForms
            || added.IsOverride
            || added.IsOperator
            || !scope.Before.Inherits(scope.Owner!, added.Name)
        )
        {
            return [];
        }

        // The calls of a member with the same signature are judged where it is hidden.
        var key = scope.NewKey(added);
        _index ??= new OverloadIndex(scope.Root);
        return from candidate in _index.Candidates(added, isUnknown: _ => false, scope)
            where scope.OldKey(candidate) != key && AreRivals(candidate, added, scope)
            let old = candidate.Substitute(scope.Renames)
            let reason = OverloadRules.TakenFromBase(old, rival, scope)
            where reason is not null
            select (old, Finding.Breaking(reason));
    }

    private static bool AreRivals(Declaration old, Declaration added, Scope scope)
    {
        var areReached = scope.IsExtended || (!old.Has("protected") && !added.Has("protected"));

        // Of two base interfaces, neither goes first unless it derives from the other.
        var goesFirst = !scope.InInterface || scope.After.AncestryOf(added.Container).Has(old.Container);
        return areReached && goesFirst;
    }

    private static bool WasTakenAlready(Declaration old, Scope scope) =>
        scope
            .Budget.Judging(scope.Before.Declared(scope.Owner!.Id, old.Name))
            .Where(own => !own.IsOverride && !own.Has("protected"))
            .Any(own => OverloadRules.TakesAllCalls(own.Substitute(scope.Renames), old, scope));
}
