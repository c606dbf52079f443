namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>Java's raw <c>Map.Entry</c>.</summary>
internal abstract class JavaEntry(object? key, object? value)
{
    public object? Key => key;

    public object? Value => value;

    public override string ToString() => $"{key}={value}";
}

/// <summary>Java's <c>Map.Entry</c>.</summary>
internal sealed class JavaEntry<TKey, TValue>(TKey key, TValue value) : JavaEntry(key, value)
{
    public new TKey Key => (TKey)base.Key!;

    public new TValue Value => (TValue)base.Value!;
}
