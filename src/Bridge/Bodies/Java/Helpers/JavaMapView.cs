using System.Collections;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>
/// The keys, values or entries of a map. It shows the map as it is now, and removing from it removes from the map.
/// </summary>
/// <param name="size">The map's size.</param>
/// <param name="keys">A copy of the map's keys.</param>
/// <param name="itemOf">The element for a key.</param>
/// <param name="keysOf">The keys whose element is the given one.</param>
/// <param name="remove">Removes a key from the map.</param>
internal sealed class JavaMapView<T>(
    Func<int> size,
    Func<List<object?>> keys,
    Func<object?, T> itemOf,
    Func<T, IEnumerable<object?>> keysOf,
    Action<object?> remove
) : ICollection<T>
{
    public int Count => size();

    public bool IsReadOnly => false;

    public void Add(T item) => throw new NotSupportedException("Nothing can be added to a view of a map. Use put.");

    public bool Contains(T item) => keysOf(item).Any();

    public bool Remove(T item)
    {
        var found = keysOf(item).Take(1).ToList();
        found.ForEach(remove);
        return found.Count > 0;
    }

    public void Clear() => keys().ForEach(remove);

    public void CopyTo(T[] array, int arrayIndex) => Copy().CopyTo(array, arrayIndex);

    /// <summary>It removes by key, since several keys may have the same value.</summary>
    public JavaIterator<T> Iterator()
    {
        var left = keys();

        void RemoveVisited(int index, T item)
        {
            remove(left[index]);
            left.RemoveAt(index);
        }

        return new JavaIterator<T>(left.ConvertAll(key => itemOf(key)).GetEnumerator(), RemoveVisited);
    }

    public IEnumerator<T> GetEnumerator() => Copy().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private List<T> Copy() => keys().ConvertAll(key => itemOf(key));
}
