using System.Collections;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>
/// The members of Java's <c>Map</c>, on a .NET dictionary that may or may not be generic. A value is returned as an
/// object, so that a missing one can be null.
/// </summary>
internal sealed class JavaMap<TKey, TValue>(IEnumerable source)
{
    public IEnumerable<KeyValuePair<TKey, TValue>> Items => Pairs(JavaObjects.Receiver(source));

    private IDictionary Raw =>
        source as IDictionary ?? throw new NotSupportedException($"A {source.GetType()} cannot be changed.");

    public int Size() => source is ICollection known ? known.Count : Pairs(source).Count();

    public bool IsEmpty() => Size() == 0;

    public bool ContainsKey(object? key) => TryGet(key, out _);

    public bool ContainsValue(object? value) => Pairs(source).Any(pair => Equals(pair.Value, value));

    public object? Get(object? key) => TryGet(key, out var value) ? value : null;

    public TValue GetOrDefault(object? key, TValue otherwise) => TryGet(key, out var value) ? value : otherwise;

    public ICollection<TKey> KeySet() => View(key => (TKey)key!, key => IfPresent(key));

    public ICollection<TValue> Values() =>
        View(key => (TValue)Get(key)!, value => Keys().Where(key => Equals(Get(key), value)));

    public ICollection<JavaEntry<TKey, TValue>> EntrySet() =>
        View(EntryOf, entry => IfPresent(entry.Key).Where(key => Equals(Get(key), entry.Value)));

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

    private static IEnumerable<KeyValuePair<TKey, TValue>> Pairs(IEnumerable map)
    {
        if (map is IEnumerable<KeyValuePair<TKey, TValue>> pairs)
        {
            return pairs;
        }

        var raw = (IDictionary)map;
        return raw.Keys.Cast<TKey>().Select(key => KeyValuePair.Create(key, (TValue)raw[key!]!));
    }

    private JavaMapView<T> View<T>(Func<object?, T> itemOf, Func<T, IEnumerable<object?>> keysOf)
    {
        JavaObjects.Receiver(source);
        return new JavaMapView<T>(Size, Keys, itemOf, keysOf, key => Remove(key));
    }

    private List<object?> Keys() => Items.Select(pair => (object?)pair.Key).ToList();

    private IEnumerable<object?> IfPresent(object? key) => Enumerable.Repeat(key, ContainsKey(key) ? 1 : 0);

    private JavaEntry<TKey, TValue> EntryOf(object? key) =>
        new((TKey)key!, (TValue)Get(key)!, value => Put((TKey)key!, (TValue)value!));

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
