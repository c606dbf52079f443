using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>The parameter types that declare an implicit conversion to themselves, by what they convert from.</summary>
internal sealed class DeclaredConversions
{
    private const string AnyItem = "";

    private readonly Scope _scope;
    private readonly ILookup<string, TypeShape> _bySource;
    private readonly ILookup<(string Source, string Item), TypeShape> _byItem;

    public DeclaredConversions(IEnumerable<TypeShape> types, Scope scope)
    {
        _scope = scope;
        var conversions = (
            from target in types
            from conversion in OperatorsOf(target, scope)
            where conversion.Type!.Name == target.Name
            let source = conversion.Parameters[0].Type
            select (Source: source.Name, Item: ItemOf(source, target), Target: target)
        ).ToList();
        _bySource = conversions.ToLookup(one => one.Source, one => one.Target);
        _byItem = conversions.ToLookup(one => (one.Source, one.Item), one => one.Target);
    }

    public static IEnumerable<Declaration> OperatorsOf(TypeShape type, Scope scope) =>
        scope
            .After.Declared(type.Name, "op_Implicit")
            .Where(conversion => conversion is { Type: not null, Parameters.Count: 1 });

    /// <summary>The types that take a value. A collection converts only where its items do.</summary>
    /// <param name="type">The type of the value.</param>
    /// <param name="conversionsOf">The types that an item converts to.</param>
    public IEnumerable<TypeShape> From(TypeShape type, Func<TypeShape, IEnumerable<TypeShape>> conversionsOf)
    {
        if (!_bySource.Contains(type.Name) || Conversions.ItemOf(type) is not { } item || !IsKnown(item))
        {
            return _bySource[type.Name];
        }

        var items = conversionsOf(item).Select(_scope.Identity).Append(AnyItem).Distinct();
        return items.SelectMany(one => _byItem[(type.Name, one)]);
    }

    private string ItemOf(TypeShape source, TypeShape target)
    {
        var item = Conversions.ItemOf(_scope.After.Instantiate(target).Instantiate(source));
        return item is not null && IsKnown(item) ? _scope.Identity(item) : AnyItem;
    }

    // Whether its supertypes are all that an item converts to. Those of a variant type or a type parameter are not.
    private bool IsKnown(TypeShape item) =>
        _scope.After.Find(item.Name) is { } type
        && type.TypeParameters.All(parameter => parameter.Variance == "")
        && item.Arguments.All(IsKnown);
}
