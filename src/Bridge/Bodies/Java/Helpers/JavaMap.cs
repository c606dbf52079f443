using System.Collections;
using System.Collections.ObjectModel;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>
/// The members of Java's <c>Map</c>, on a .NET dictionary that may or may not be generic. A value is returned as an
/// object, so that a missing one can be null.
/// </summary>
internal sealed class JavaMap<TKey, TValue>(IEnumerable source)
{
    private IDictionary Raw =>
        source as IDictionary ?? throw new NotSupportedException($"A {source.GetType()} cannot be changed.");

    public int Size() => source is ICollection known ? known.Count : Pairs(source).Count();

    public bool IsEmpty() => Size() == 0;

    public bool ContainsKey(object? key) => TryGet(key, out _);

    public bool ContainsValue(object? value) => Pairs(source).Any(pair => Equals(pair.Value, value));

    public object? Get(object? key) => TryGet(key, out var value) ? value : null;

    public TValue GetOrDefault(object? key, TValue otherwise) => TryGet(key, out var value) ? value : otherwise;

    public ICollection<TKey> KeySet() =>
        source is IDictionary<TKey, TValue> map ? map.Keys : ReadOnly(Pairs(source).Select(pair => pair.Key));

    public ICollection<TValue> Values() =>
        source is IDictionary<TKey, TValue> map ? map.Values : ReadOnly(Pairs(source).Select(pair => pair.Value));

    public ICollection<JavaEntry<TKey, TValue>> EntrySet() =>
        ReadOnly(Pairs(source).Select(pair => new JavaEntry<TKey, TValue>(pair.Key, pair.Value)));

    public object? Put(TKey key, TValue value)
    {
        var old = Get(key);
        if (source is IDictionary<TKey, TValue> map)
        {
            map[key] = value;
        }
        else
        {
            Raw[key!] = value;
        }

        return old;
    }

    public object? PutIfAbsent(TKey key, TValue value) => Get(key) ?? Put(key, value);

    public void PutAll(IEnumerable other)
    {
        foreach (var pair in Pairs(other).ToList())
        {
            Put(pair.Key, pair.Value);
        }
    }

    public object? Remove(object? key)
    {
        if (!TryGet(key, out var old))
        {
            return null;
        }

        if (source is IDictionary<TKey, TValue> map)
        {
            map.Remove((TKey)key!);
        }
        else
        {
            Raw.Remove(key!);
        }

        return old;
    }

    public void Clear()
    {
        if (source is IDictionary<TKey, TValue> map)
        {
            map.Clear();
        }
        else
        {
            Raw.Clear();
        }
    }

    private static ReadOnlyCollection<T> ReadOnly<T>(IEnumerable<T> items) => items.ToList().AsReadOnly();

    private static IEnumerable<KeyValuePair<TKey, TValue>> Pairs(IEnumerable map)
    {
        if (map is IEnumerable<KeyValuePair<TKey, TValue>> pairs)
        {
            return pairs;
        }

        var raw = (IDictionary)map;
        return raw.Keys.Cast<TKey>().Select(key => KeyValuePair.Create(key, (TValue)raw[key!]!));
    }

    private bool TryGet(object? key, out TValue value)
    {
        value = default!;
        if (key is not TKey typed)
        {
            return false;
        }

        switch (source)
        {
            case IDictionary<TKey, TValue> map:
                return map.TryGetValue(typed, out value!);
            case IReadOnlyDictionary<TKey, TValue> map:
                return map.TryGetValue(typed, out value!);
            default:
                value = Raw.Contains(key) ? (TValue)Raw[key]! : value;
                return Raw.Contains(key);
        }
    }
}
