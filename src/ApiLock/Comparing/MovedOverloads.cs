using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the overloads that compete for the calls of a type's methods. A method that moves to a base class goes after
/// those that stay, and meets those of its new class.
/// </summary>
internal static class MovedOverloads
{
    /// <summary>The methods that moved. An override counts as a method of the class that first declares it.</summary>
    /// <param name="declared">What the type declares now.</param>
    /// <param name="inherited">What it no longer declares, each with the member that it has instead.</param>
    /// <param name="scope">The scope of its members.</param>
    public static IEnumerable<Overload> Of(
        List<Overload> declared,
        List<(Declaration Before, Declaration After)> inherited,
        Scope scope
    )
    {
        if (scope.Owner is not { Kind: DeclarationKind.Class } owner)
        {
            return [];
        }

        var overriding = declared
            .Where(overload => overload is { Before: not null, After.IsOverride: true })
            .Select(overload => (Before: overload.Before!, overload.After));
        return from pair in inherited.Where(pair => pair.After.Container != owner.Id).Concat(overriding)
            where !pair.Before.IsOverride && OverloadIndex.HasOverloads(pair.After) && !pair.After.IsConversion
            let first = scope.Members.FirstDeclaredNow(owner, pair.After.Name, scope.NewKey(pair.After), scope)
            where first is not null
            select new Overload(pair.Before, first, DistanceOf(first, scope));
    }

    /// <summary>The sets of overloads that compete with the moved ones of a name.</summary>
    public static IEnumerable<List<Overload>> Rivals(List<Overload> moved, List<Overload> own, Scope scope)
    {
        List<Overload> known = [.. own.Where(overload => !overload.After.IsOverride), .. moved];
        var inherited = scope.After.Inherited(scope.Owner!, moved[0].After.Name);

        // An inherited overload got none of the calls that the type's own fitted, so for those calls it is new.
        var neighbours = scope
            .Budget.Judging(inherited)
            .Where(member => OverloadIndex.HasOverloads(member) && !member.IsOverride)
            .ExceptBy(known.Select(overload => scope.NewKey(overload.After)), scope.NewKey)
            .Select(member => new Overload(null, member, DistanceOf(member, scope)));
        return known
            .Concat(neighbours)
            .Where(overload => scope.IsExtended || !overload.After.Has("protected"))
            .GroupBy(overload => NamedTypeArguments(overload.After))
            .Select(rivals => rivals.ToList());
    }

    // How many type arguments each call has to name.
    private static int NamedTypeArguments(Declaration method) =>
        method.IsInferredFrom(method.Parameters) ? 0 : method.TypeParameters.Count;

    private static int DistanceOf(Declaration member, Scope scope)
    {
        var home = member.Container == "System.Object" ? "object" : member.Container;
        return scope.After.LevelOf(scope.Owner!.Id).Depth - scope.After.LevelOf(home).Depth;
    }
}
