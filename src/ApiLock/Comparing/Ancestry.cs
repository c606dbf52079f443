using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// The base classes and interfaces of a type, as a set. It extends the set of the base class and shares its memory, so
/// a long chain of classes is walked once.
/// </summary>
/// <param name="ByName">The supertypes by the name of their definition, then by their text.</param>
/// <param name="IsPartlyUnknown">Whether one of them is in a missing assembly, and so may bring others.</param>
internal sealed record Ancestry(
    ImmutableDictionary<string, ImmutableDictionary<string, TypeShape>> ByName,
    bool IsPartlyUnknown
)
{
    public static readonly Ancestry Empty = new(
        ImmutableDictionary<string, ImmutableDictionary<string, TypeShape>>.Empty,
        IsPartlyUnknown: false
    );

    /// <summary>The definitions that give more than one supertype.</summary>
    public ImmutableSortedSet<string> Repeated { get; private init; } =
        ImmutableSortedSet.Create<string>(StringComparer.Ordinal);

    /// <summary>The supertypes that one definition gives, such as each <c>IEnumerable&lt;T&gt;</c>.</summary>
    public ImmutableDictionary<string, TypeShape> Named(string name) =>
        ByName.GetValueOrDefault(name, ImmutableDictionary<string, TypeShape>.Empty);

    public bool Contains(TypeShape type) => Named(type.Name).ContainsKey(type.Text);

    public Ancestry With(Supertype supertype)
    {
        var type = supertype.Type;
        var instances = Named(type.Name).SetItem(type.Text, type);
        return new Ancestry(ByName.SetItem(type.Name, instances), IsPartlyUnknown || supertype.Entry is null)
        {
            Repeated = instances.Count > 1 ? Repeated.Add(type.Name) : Repeated,
        };
    }
}
