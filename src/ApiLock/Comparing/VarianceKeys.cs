using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Keys that find the types that <see cref="Variance"/> may relate, without trying each. If one type converts to
/// another of the same definition, the source and the target share a key at each type argument. Either may be the one
/// that is filed, and the other searches.
/// </summary>
/// <param name="scope">The scope of the types.</param>
/// <param name="isOpen">Tells the type arguments that may turn out to be any type.</param>
internal sealed class VarianceKeys(Scope scope, Func<TypeShape, bool> isOpen)
{
    /// <summary>The keys to file a type under.</summary>
    public IEnumerable<string> Of(TypeShape type, bool isSource) =>
        type
            .Arguments.SelectMany(
                (argument, position) => isOpen(argument) ? [OpenKey(type, position)] : At(position, type, isSource)
            )
            .Prepend(type.Name);

    /// <summary>The keys to search by: those of the type argument that leaves the fewest results.</summary>
    /// <param name="type">The type that searches.</param>
    /// <param name="isSource">Whether it is the one that converts.</param>
    /// <param name="countOf">How much is filed under a key.</param>
    public List<string> Search(TypeShape type, bool isSource, Func<string, int> countOf)
    {
        if (countOf(type.Name) == 0)
        {
            return [];
        }

        return Enumerable
            .Range(0, type.Arguments.Count)
            .Where(position => !isOpen(type.Arguments[position]))
            .Select(position => At(position, type, isSource).Append(OpenKey(type, position)).ToList())
            .Append([type.Name])
            .MinBy(keys => keys.Sum(countOf))!;
    }

    private static string OpenKey(TypeShape type, int position) => $"{type.Name} {position}";

    private IEnumerable<string> At(int position, TypeShape type, bool isSource)
    {
        var argument = type.Arguments[position];
        var related = (Variance.At(type, position, scope.After), isSource) switch
        {
            ("", _) => [],
            ("out", true) or ("in", false) => Wider(argument),
            _ => Narrower(argument),
        };
        return related.Prepend(Family(argument)).Distinct().Select(key => $"{type.Name} {position} {key}");
    }

    private IEnumerable<string> Wider(TypeShape type)
    {
        if (scope.IsValueType(type.Name))
        {
            return [];
        }

        if (scope.After.IsDeep(type.Name))
        {
            return scope.After.Ranges.Around(type).Append("object");
        }

        if (type.IsArray)
        {
            var arrays = Wider(type.Arguments[0]).Select(item => type.Name + item);
            return [.. arrays, .. Conversions.SupertypesOfArray(type).Select(Family), "object"];
        }

        return scope.After.SupertypesOf(type).Select(supertype => Family(supertype.Type)).Append("object");
    }

    // Deep classes do not list their supertypes, so those list blocks of deep classes.
    private IEnumerable<string> Narrower(TypeShape type) =>
        type.IsArray ? Narrower(type.Arguments[0]).Select(item => type.Name + item) : scope.After.Ranges.Below(type);

    // A text that is equal for the instances of a definition that may convert to one another.
    private string Family(TypeShape type)
    {
        if (type.IsArray)
        {
            return type.Name + Family(type.Arguments[0]);
        }

        var mayConvert = Variance.IsVariant(type, scope.After) || Conversions.ItemOf(type) is not null;
        return mayConvert ? type.Name : scope.Identity(type);
    }
}
