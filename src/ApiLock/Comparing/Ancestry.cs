using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// The base classes and interfaces of a type, as a set. It extends the set of the base class and shares its memory, so
/// a long chain of classes is walked once. Each supertype is kept as the class that lists it spells it.
/// </summary>
/// <param name="Type">The type, with its type arguments.</param>
internal sealed record Ancestry(Supertype Type)
{
    /// <summary>Whether a supertype is in a missing assembly, and so may bring others.</summary>
    public bool IsPartlyUnknown { get; private init; }

    // The definitions that may give more than one supertype.
    private ImmutableSortedSet<string> Repeated { get; init; } =
        ImmutableSortedSet<string>.Empty.WithComparer(StringComparer.Ordinal);

    /// <summary>The definitions of the supertypes.</summary>
    public IEnumerable<string> Names => ByName.Keys;

    // By the name of the definition, then by a key that tells its instances apart.
    private ImmutableDictionary<string, ImmutableDictionary<string, ImmutableList<Listed>>> ByName { get; init; } =
        ImmutableDictionary<string, ImmutableDictionary<string, ImmutableList<Listed>>>.Empty;

    /// <summary>The definitions that may give several supertypes here, and that another ancestry has too.</summary>
    public IEnumerable<string> RepeatedFrom(Ancestry other) =>
        other.ByName.Count < Repeated.Count
            ? other.Names.Where(Repeated.Contains).Order(StringComparer.Ordinal)
            : Repeated.Where(other.Has);

    public bool Has(string name) => ByName.ContainsKey(name);

    /// <summary>The supertypes that one definition gives, such as each <c>IEnumerable&lt;T&gt;</c>.</summary>
    public IEnumerable<TypeShape> Named(string name) => Listings(name).Select(Instantiate).DistinctBy(one => one.Text);

    /// <summary>The supertypes that some definitions give, nearest first.</summary>
    public IEnumerable<TypeShape> Named(IEnumerable<string> names) =>
        names.SelectMany(Listings).OrderBy(listed => (-listed.By.Depth, listed.Position)).Select(Instantiate);

    /// <summary>A few supertypes, among them all that the runtime takes for the given type.</summary>
    public IEnumerable<TypeShape> Like(TypeShape type)
    {
        if (!ByName.TryGetValue(type.Name, out var instances))
        {
            return [];
        }

        string[] keys = [Spelling(type), StartOf(type), ""];
        return keys.SelectMany(key => instances.GetValueOrDefault(key, [])).Select(Instantiate);
    }

    /// <summary>Adds a supertype that the type lists itself.</summary>
    /// <param name="supertype">The supertype, in terms of the type's own parameters.</param>
    /// <param name="level">The type.</param>
    /// <param name="position">How many of its supertypes are nearer.</param>
    public Ancestry With(Supertype supertype, ClassLevel level, int position)
    {
        var type = supertype.Type;
        var key = KeyOf(type, level);
        var instances = ByName.GetValueOrDefault(type.Name, ImmutableDictionary<string, ImmutableList<Listed>>.Empty);
        var others = instances.GetValueOrDefault(key, []).RemoveAll(listed => Instantiate(listed).Text == type.Text);
        instances = instances.SetItem(key, others.Add(new Listed(type, level, position)));
        return this with
        {
            ByName = ByName.SetItem(type.Name, instances),
            IsPartlyUnknown = IsPartlyUnknown || supertype.Entry is null,
            Repeated = instances.Count > 1 || !others.IsEmpty ? Repeated.Add(type.Name) : Repeated,
        };
    }

    // As much of the type as is the same in every subclass. Each record has its own IEquatable<T>.
    private static string KeyOf(TypeShape type, ClassLevel level)
    {
        if (!level.IsOpen(type))
        {
            return Spelling(type);
        }

        var startsWithParameter = level.TypeParameters.Any(parameter => parameter.Name == type.Arguments[0].Name);
        return startsWithParameter ? "" : StartOf(type);
    }

    private static string Spelling(TypeShape type) => type.Identity(_ => false, Scope.WithoutDynamic);

    private static string StartOf(TypeShape type) =>
        type.Arguments is [var first, ..] ? $"<{Scope.WithoutDynamic(first.Name)}" : "<";

    private IEnumerable<Listed> Listings(string name) =>
        ByName.TryGetValue(name, out var instances) ? instances.Values.SelectMany(same => same) : [];

    private TypeShape Instantiate(Listed listed) =>
        listed.By.IsOpen(listed.Type) ? listed.By.SeenFrom(Type).Instantiate(listed.Type) : listed.Type;

    private sealed record Listed(TypeShape Type, ClassLevel By, int Position);
}
