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
    public IEnumerable<string> Of(TypeShape type, bool isSource) => Of(new Lead(type.Name, type), isSource);

    /// <summary>The keys to search by: those of the type argument that leaves the fewest results.</summary>
    /// <param name="type">The type that searches.</param>
    /// <param name="isSource">Whether it is the one that converts.</param>
    /// <param name="countOf">How much is filed under a key.</param>
    public List<string> Search(TypeShape type, bool isSource, Func<string, int> countOf) =>
        Search(new Lead(type.Name, type), isSource, countOf);

    private static string OpenKey(Lead lead, int position) => $"{lead.Key} {position}";

    private IEnumerable<string> Of(Lead lead, bool isSource)
    {
        IEnumerable<string> At(TypeShape argument, int position)
        {
            if (lead.IsSupertype || isOpen(argument))
            {
                return [OpenKey(lead, position)];
            }

            var converts = ArgumentConverts(lead.Variant!, position, isSource);
            return Leads(lead, position, converts).SelectMany(inner => Of(inner, converts));
        }

        return (lead.Variant?.Arguments ?? []).SelectMany(At).Prepend(lead.Key);
    }

    private List<string> Search(Lead lead, bool isSource, Func<string, int> countOf)
    {
        if (countOf(lead.Key) == 0)
        {
            return [];
        }

        if (lead is not { Variant: { } type, IsSupertype: false })
        {
            return [lead.Key];
        }

        List<string> At(int position)
        {
            var converts = ArgumentConverts(type, position, isSource);
            var keys = Leads(lead, position, converts).SelectMany(inner => Search(inner, converts, countOf));
            return [.. keys, OpenKey(lead, position)];
        }

        return Enumerable
            .Range(0, type.Arguments.Count)
            .Where(position => !isOpen(type.Arguments[position]))
            .Select(At)
            .Append([lead.Key])
            .MinBy(keys => keys.Sum(countOf))!;
    }

    // Whether a type argument is the one that converts, and not the one that is converted to.
    private bool ArgumentConverts(TypeShape type, int position, bool isSource) =>
        isSource != (Variance.At(type, position, scope.After) == "in");

    // The keys of one type argument. The argument of a related type has one of them too.
    private IEnumerable<Lead> Leads(Lead outer, int position, bool converts)
    {
        var argument = outer.Variant!.Arguments[position];
        var related = (Variance.At(outer.Variant, position, scope.After), converts) switch
        {
            ("", _) => [],
            (_, true) => Wider(argument),
            _ => Narrower(argument).Select(key => new Lead(key)),
        };
        return related
            .Prepend(LeadOf(argument))
            .DistinctBy(lead => (lead.Key, lead.IsSupertype))
            .Select(lead => lead with { Key = $"{outer.Key} {position} {lead.Key}" });
    }

    private IEnumerable<Lead> Wider(TypeShape type)
    {
        Lead OfSupertype(TypeShape supertype) => LeadOf(supertype) with { IsSupertype = true };

        if (scope.IsValueType(type.Name))
        {
            return [];
        }

        if (scope.After.IsDeep(type.Name))
        {
            return scope.After.Ranges.Around(type).Append("object").Select(key => new Lead(key));
        }

        if (type.IsArray)
        {
            var arrays = Wider(type.Arguments[0]).Select(item => item with { Key = type.Name + item.Key });
            return [.. arrays, .. Conversions.SupertypesOfArray(type).Select(OfSupertype), new Lead("object")];
        }

        return scope.After.SupertypesOf(type).Select(supertype => OfSupertype(supertype.Type)).Append(new("object"));
    }

    // Deep classes do not list their supertypes, so those list blocks of deep classes.
    private IEnumerable<string> Narrower(TypeShape type) =>
        type.IsArray ? Narrower(type.Arguments[0]).Select(item => type.Name + item) : scope.After.Ranges.Below(type);

    // Its key is equal for the instances of a definition that may convert to one another.
    private Lead LeadOf(TypeShape type)
    {
        if (type.IsArray)
        {
            var item = LeadOf(type.Arguments[0]);
            return item with { Key = type.Name + item.Key };
        }

        if (Variance.IsVariant(type, scope.After))
        {
            return new Lead(type.Name, type);
        }

        // These two are invariant, but an array converts to them with any wider item.
        var takesArrays =
            type.Name is "System.Collections.Generic.IList<>" or "System.Collections.Generic.ICollection<>";
        return new Lead(takesArrays ? type.Name : scope.Identity(type));
    }

    /// <summary>A key, which longer ones may extend.</summary>
    /// <param name="Key">The key.</param>
    /// <param name="Variant">The variant type that it ends in, whose type arguments give the longer keys.</param>
    /// <param name="IsSupertype">Whether those count as open, since a supertype's may lead back to the type.</param>
    private sealed record Lead(string Key, TypeShape? Variant = null, bool IsSupertype = false);
}
