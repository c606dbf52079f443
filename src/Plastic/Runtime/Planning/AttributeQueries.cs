using Plastic.Model;

namespace Plastic.Planning;

/// <summary>The kinds of member on which workers can look for an attribute.</summary>
[Flags]
internal enum AttributePlaces
{
    None = 0,
    Class = 1,
    Field = 2,
    StaticField = 4,
    Method = 8,
    StaticMethod = 16,
    Parameter = 32,
    Constructor = 64,

    /// <summary>The query was on methods, and counts the attributes of properties and events.</summary>
    Accessor = 128,

    /// <summary>The query was on methods, and counts the attributes of auto-properties too.</summary>
    AutoAccessor = 256,

    /// <summary>A transformer asked. Unlike a worker, it is also shown static classes.</summary>
    StaticClass = 512,
}

/// <summary>An attribute that workers looked for: the first worker that did, and all the places.</summary>
internal sealed record AttributeQuery(TypeRef Type, string Worker, AttributePlaces Places);

/// <summary>Notes what workers look for and what they find, so that the uses that they miss can be reported.</summary>
internal sealed class AttributeQueries
{
    private readonly object _gate = new();
    private readonly Dictionary<TypeRef, AttributeQuery> _queries = [];
    private readonly HashSet<AttributeFacts> _found = new(ReferenceEqualityComparer.Instance);

    public IReadOnlyCollection<AttributeQuery> All => _queries.Values;

    public bool WasFound(AttributeFacts use) => _found.Contains(use);

    public void Add(TypeRef type, Participant asker, AttributePlaces places, IEnumerable<AttributeFacts> found)
    {
        if (asker.Worker is null)
        {
            places |= AttributePlaces.StaticClass;
        }

        lock (_gate)
        {
            _found.UnionWith(found);
            if (!_queries.TryGetValue(type, out var known))
            {
                _queries[type] = new AttributeQuery(type, asker.Id, places);
            }
            else if (!known.Places.HasFlag(places))
            {
                _queries[type] = known with { Places = known.Places | places };
            }
        }
    }
}
