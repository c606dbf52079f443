namespace Plastic;

/// <summary>
/// The attributes of a class, member or parameter. Inheritable ones of bases count, and a subclass of the type asked
/// for matches.
/// </summary>
public interface IAttributeAccess
{
    /// <summary>Whether there is such an attribute.</summary>
    bool HasAttribute<T>()
        where T : Attribute;

    /// <summary>The first such attribute, or null.</summary>
    T? GetAttribute<T>()
        where T : Attribute;

    /// <summary>All such attributes, own ones before inherited ones.</summary>
    IReadOnlyList<T> GetAttributes<T>()
        where T : Attribute;
}
