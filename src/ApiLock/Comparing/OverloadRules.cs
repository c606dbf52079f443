using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Finds the calls that an overload loses to a priority, a move, or a new way to call another.</summary>
internal sealed class OverloadRules(List<Overload> overloads, Scope scope)
{
    private static readonly Finding Undecided = Finding.Undecided(
        "Finding which overload each of its calls now goes to"
    );

    private readonly CallTree _tree = new(overloads, scope);
    private readonly Conversions _conversions = new(overloads, scope);
    private readonly HashSet<string> _oldResults =
    [
        .. overloads
            .Where(overload => overload is { Before: not null, After.Type.Name: not "void" })
            .Select(overload => scope.Identity(overload.After.Type!)),
    ];

    /// <summary>Returns each overload of the baseline that loses calls, with the reason.</summary>
    public static IEnumerable<(Declaration Overload, Finding Finding)> Compare(
        Pairing members,
        List<(Declaration Before, Declaration After)> inherited,
        Scope scope
    )
    {
        var kept = members.Pairs.Select(pair => new Overload(pair.Before, pair.After));
        var added = members.Added.Select(member => new Overload(null, member));
        var declared = kept.Concat(added).Where(CanBeCalled).ToList();
        var own = declared.ToLookup(overload => overload.After.Name);
        var moved = MovedOverloads.Of(declared, inherited, scope).ToLookup(overload => overload.After.Name);
        var names = own.Concat(moved).Select(named => named.Key).Distinct();
        return names.SelectMany(name => Compare([.. own[name]], [.. moved[name]], scope));
    }

    /// <summary>Says how an overload's new forms break the calls of an inherited one, or returns null.</summary>
    public static string? TakenFromBase(Declaration inherited, Overload rival, Scope scope) =>
        new OverloadRules([new Overload(inherited, inherited), rival], scope).TakenFromBase();

    /// <summary>Whether every call of an inherited method fits one that the derived type declares.</summary>
    public static bool TakesAllCalls(Declaration own, Declaration inherited, Scope scope)
    {
        var rules = new OverloadRules([new Overload(inherited, inherited), new Overload(null, own)], scope);
        return rules.InheritedCalls().All(call => rules.FitsDerived(call, rules._conversions.OfValue));
    }

    /// <summary>Whether a method that goes first takes a call of an old one, and gives an unrelated type.</summary>
    public static bool TakesCallsAndChangesResult(Declaration first, Declaration old, Scope scope)
    {
        if (old.Type is not { Name: not "void" } wanted || first.Type is null || first.HasTypeParameterIn(first.Type))
        {
            return false;
        }

        var rules = new OverloadRules([new Overload(old, old), new Overload(null, first)], scope);
        return !rules.Converts(first.Type, wanted)
            && rules.InheritedCalls().Any(call => rules.FitsDerived(call, rules._conversions.OfValue));
    }

    // Judges the overloads of one name, given those that the type declares and those that moved to its bases.
    private static List<(Declaration, Finding)> Compare(List<Overload> own, List<Overload> moved, Scope scope)
    {
        if (moved.Count == 0 && !MayMoveCalls(own))
        {
            return [];
        }

        IEnumerable<(Declaration, Finding)> Findings() =>
            from rivals in moved.Count == 0 ? [own] : MovedOverloads.Rivals(moved, own, scope)
            where MayMoveCalls(rivals)
            from loss in new OverloadRules(rivals, scope).Losses().DistinctBy(loss => loss.Loser)
            select (loss.Loser.Before!, Finding.Breaking(loss.Reason));

        List<Overload> all = [.. own, .. moved];
        var first = all.Select(overload => overload.Before).OfType<Declaration>().First();
        return scope.Budget.Ask(parts: all.Sum(overload => overload.Size), Findings, (first, Undecided));
    }

    private static bool MayMoveCalls(List<Overload> overloads) =>
        overloads.Count > 1
        && overloads.Exists(overload => overload.Before is not null)
        && overloads.Exists(overload => overload.HasNewForms || overload.Priority != overload.OldPriority);

    // Conversions are chosen by their result as well.
    private static bool CanBeCalled(Overload overload) =>
        (overload.After.IsCallable || overload.After.Kind == DeclarationKind.Constructor)
        && !overload.After.IsConversion;

    private static bool AreCalledAlike(Declaration one, Declaration other) =>
        one.Has("static") == other.Has("static") && one.TypeParameters.Count == other.TypeParameters.Count;

    private IEnumerable<Loss> Losses()
    {
        var havePriorities = overloads.Exists(overload => overload.Priority != 0 || overload.OldPriority != 0);
        var byPriority = havePriorities ? _tree.Calls.Select(MovedByPriority) : [];
        return byPriority
            .Concat(_tree.Calls.Select(Precluded))
            .Concat(_tree.Calls.Select(MadeAmbiguous))
            .OfType<Loss>();
    }

    private IEnumerable<Call> InheritedCalls() => _tree.Calls.Where(call => call.OldWinner is not null);

    private bool FitsDerived(Call call, Func<TypeShape, IEnumerable<TypeShape>> conversionsOf) =>
        _tree.Fitting(call, conversionsOf).SelectMany(one => one.Forms).Any(form => form.IsNew && CanInfer(form));

    private string? TakenFromBase()
    {
        var loser = overloads[0];
        var rival = overloads[1];

        // A call that fits the new overload best would have gone there in the base type too.
        var isTaken = InheritedCalls()
            .Any(call => call.Winner.Overload == loser && FitsDerived(call, _conversions.OfValueOrConstant));
        if (isTaken && !AreEqual(loser.After, rival.After))
        {
            return $"Calls of the inherited {loser.After.Text} now come here once recompiled, since a derived type's "
                + "methods go first.";
        }

        return _tree.Calls.Select(Precluded).OfType<Loss>().FirstOrDefault()?.Reason;
    }

    // A call of a method without type parameters names no type arguments, so each must show in an argument.
    private bool CanInfer(CallForm form) =>
        form.Overload.After.TypeParameters.Count == overloads[0].After.TypeParameters.Count || form.IsInferred;

    private Loss? MovedByPriority(Call call)
    {
        var fitting = _tree.Strongest(call, _conversions, ofAnyExpression: true);
        var oldCall = fitting.Where(one => one.OldWinner is not null).MaxBy(one => one.OldWinner!.Overload.OldPriority);
        var newCall = fitting.MaxBy(one => one.Winner.Overload.Priority)!;
        if (oldCall?.OldWinner is not { Overload: var loser } old || loser == newCall.Winner.Overload)
        {
            return null;
        }

        var rival = newCall.Winner.Overload;
        var fitsBetter =
            newCall == oldCall ? newCall.Winner.Cost < old.Cost : fitting.IndexOf(newCall) < fitting.IndexOf(oldCall);
        if (newCall.Winner.IsNew && (fitsBetter || AreEqual(loser.After, rival.After)))
        {
            return null;
        }

        if (AreEqual(loser.After, rival.After) && IsReadOnlyTwin(loser.After, rival.After))
        {
            return null;
        }

        var cause = rival.Distance < loser.Distance ? "Since a derived type's methods go first" : "By their priorities";
        return new Loss(loser, $"{cause}, calls of {loser.After.Text} now go to {rival.After.Text} once recompiled.");
    }

    // A new overload that fits better is taken to do the same, unless its result or attributes say otherwise.
    private Loss? Precluded(Call call)
    {
        var rival = call.Winner.Overload;
        if (
            !call.Winner.IsNew
            || !rival.IsUnrestricted
            || !call.Winner.IsInferred
            || SuitsEveryCaller(rival.After)
            || call.Winner.Arguments.Any(argument => IsNew(argument.Type))
        )
        {
            return null;
        }

        var loser = _tree
            .Strongest(call, _conversions, ofAnyExpression: false)
            .Select(one => one.OldWinner?.Overload)
            .OfType<Overload>()
            .MaxBy(one => one.OldPriority);
        if (
            loser is null
            || !loser.IsPlain
            || loser.Priority > rival.Priority
            || loser.After.Has("static") != rival.After.Has("static")
        )
        {
            return null;
        }

        if (AttributeRules.Obstacles(loser.After, rival.After, scope).FirstOrDefault() is { } obstacle)
        {
            return new Loss(
                loser,
                $"Some calls of {loser.After.Text} now go to {rival.After.Text} once recompiled. {obstacle.Reason}"
            );
        }

        if (
            loser.After.Type is not { Name: not "void" } old
            || rival.After.Type is not { } result
            || Converts(result, old)
        )
        {
            return null;
        }

        return new Loss(
            loser,
            $"Some calls of {loser.After.Text} now go to {rival.After.Text} once recompiled, and get another type."
        );
    }

    // Then it does not matter whose calls it takes, which is costly to find among many overloads.
    private bool SuitsEveryCaller(Declaration added) =>
        !added.Attributes.Any(AttributeRules.IsObstacle)
        && (added.Type is null || _oldResults.All(result => result == scope.Identity(added.Type)));

    // C# has no rule for choosing between two overloads that both need defaults.
    private Loss? MadeAmbiguous(Call call)
    {
        var winner = call.Winner;
        if (winner != call.OldWinner || !winner.UsesDefaults || !winner.Overload.IsPlain)
        {
            return null;
        }

        var equals = call.Forms.FindAll(form =>
            form != winner
            && form.UsesDefaults
            && form.Overload.Priority == winner.Overload.Priority
            && form.Overload.IsPlain
            && AreCalledAlike(form.Overload.After, winner.Overload.After)
        );
        if (equals.Count == 0 || equals.Exists(form => !form.IsNew))
        {
            return null;
        }

        return new Loss(
            winner.Overload,
            $"Calls that omit arguments of {winner.Overload.After.Text} also fit {equals[0].Overload.After.Text}, so "
                + "they no longer compile."
        );
    }

    private bool IsNew(TypeShape type) =>
        (scope.After.Api.FindType(type.Name) is not null && scope.Before.Api.FindType(type.Name) is null)
        || type.Arguments.Any(IsNew);

    private bool Converts(TypeShape from, TypeShape to) => from.Name != "void" && _conversions.ConvertsValue(from, to);

    // Whether two overloads differ only in the kind of collection, or none, that holds their items.
    private bool AreEqual(Declaration one, Declaration other)
    {
        bool IsSame(Parameter first, Parameter second)
        {
            var firstItem = Conversions.ItemOf(first.Type);
            var secondItem = Conversions.ItemOf(second.Type);
            var itemsMatch = scope.Identity(firstItem ?? first.Type) == scope.Identity(secondItem ?? second.Type);
            var bothHoldItems = firstItem is null == secondItem is null || first.IsParams || second.IsParams;
            return itemsMatch && bothHoldItems && first.RefKind == second.RefKind;
        }

        var isSameResult =
            one.Type is null || (other.Type is not null && scope.Identity(one.Type) == scope.Identity(other.Type));
        var isAsVisible = one.Has("protected") || !other.Has("protected");
        return isSameResult
            && isAsVisible
            && AreCalledAlike(one, other)
            && one.Parameters.Count == other.Parameters.Count
            && one.Parameters.Zip(other.Parameters, IsSame).All(isSame => isSame);
    }

    // Whether the other overload gets the same memory, as a ReadOnlySpan where the first takes a Span.
    private bool IsReadOnlyTwin(Declaration one, Declaration other) =>
        one
            .Parameters.Zip(other.Parameters, (first, second) => (First: first.Type, Second: second.Type))
            .Where(types => scope.Identity(types.First) != scope.Identity(types.Second))
            .All(types => types is { First.Name: "System.Span<>", Second.Name: "System.ReadOnlySpan<>" });

    private sealed record Loss(Overload Loser, string Reason);
}
