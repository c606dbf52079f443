using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>The variant interfaces and delegates that some parameter types are, or have as type arguments.</summary>
internal sealed class VariantTargets
{
    private readonly Scope _scope;
    private readonly Variance _variance;
    private readonly ILookup<string, TypeShape> _byKey;

    public VariantTargets(IEnumerable<TypeShape> types, Variance variance, Scope scope)
    {
        _scope = scope;
        _variance = variance;
        var keys = new VarianceKeys(scope, variance.IsVariable);
        _byKey = types
            .SelectMany(type => type.Parts())
            .Where(type => Variance.IsVariant(type, scope.After))
            .DistinctBy(scope.Identity)
            .SelectMany(type => keys.Of(type, isSource: false), (type, key) => (type, key))
            .ToLookup(pair => pair.key, pair => pair.type);
    }

    /// <summary>The other instances of its definition that a type converts to, nearest first.</summary>
    public IEnumerable<TypeShape> From(TypeShape type)
    {
        if (!_byKey.Contains(type.Name))
        {
            return [];
        }

        var identity = _scope.Identity(type);
        return new VarianceKeys(_scope, isOpen: _ => false)
            .Search(type, isSource: true, key => _byKey[key].Count())
            .SelectMany(key => _byKey[key])
            .Distinct()
            .Where(target => _variance.Fits(type, target) && _scope.Identity(target) != identity)
            .OrderByDescending(Narrowness);
    }

    // It is higher for a type than for those that it converts to. The type's own supertypes outweigh its arguments.
    private double Narrowness(TypeShape type)
    {
        if (Scope.WithoutDynamic(type.Name) == "object")
        {
            return 0;
        }

        var side = _scope.After;
        double OfArgument(TypeShape argument, int position) =>
            Variance.At(type, position, side) == "in" ? -Narrowness(argument) : Narrowness(argument);

        var supertypes = type switch
        {
            { IsArray: true } => Limits.Inheritance,
            _ when side.IsDeep(type.Name) => Limits.Inheritance + side.LevelOf(type.Name).Depth,
            _ => side.SupertypesOf(type.Name).Count,
        };
        return 1 + supertypes + (type.Arguments.Select(OfArgument).Sum() / (4 * Limits.Inheritance));
    }
}
