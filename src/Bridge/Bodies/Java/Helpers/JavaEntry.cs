namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>Java's raw <c>Map.Entry</c>.</summary>
/// <param name="key">The key.</param>
/// <param name="value">The value.</param>
/// <param name="store">Puts a new value into the map.</param>
internal abstract class JavaEntry(object? key, object? value, Action<object?> store)
{
    public object? Key => key;

    public object? Value { get; private set; } = value;

    public object? SetValue(object? replacement)
    {
        var old = Value;
        store(replacement);
        Value = replacement;
        return old;
    }

    public override string ToString() => $"{key}={Value}";
}

/// <summary>Java's <c>Map.Entry</c>.</summary>
internal sealed class JavaEntry<TKey, TValue>(TKey key, TValue value, Action<object?> store)
    : JavaEntry(key, value, store)
{
    public new TKey Key => (TKey)base.Key!;

    public new TValue Value => (TValue)base.Value!;

    public TValue SetValue(TValue replacement) => (TValue)base.SetValue(replacement)!;
}
