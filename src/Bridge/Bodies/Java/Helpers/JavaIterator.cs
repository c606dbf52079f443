namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>Java's raw <c>Iterator</c>.</summary>
internal abstract class JavaIterator
{
    public abstract bool HasNext();

    public object? Next() => Advance();

    public abstract void Remove();

    protected abstract object? Advance();
}

/// <summary>Java's <c>Iterator</c>.</summary>
/// <param name="items">The elements.</param>
/// <param name="remove">Removes an element, given its present index too.</param>
internal sealed class JavaIterator<T>(IEnumerator<T> items, Action<int, T> remove) : JavaIterator
{
    private bool? _hasNext;
    private bool _canRemove;
    private int _index = -1;
    private T _last = default!;

    public T Current => _last;

    public override bool HasNext() => _hasNext ??= items.MoveNext();

    /// <summary>With <see cref="MoveNext"/> and <see cref="Current"/>, lets a for-each use the iterator.</summary>
    public JavaIterator<T> GetEnumerator() => this;

    public bool MoveNext()
    {
        if (!HasNext())
        {
            return false;
        }

        Next();
        return true;
    }

    public new T Next()
    {
        if (!HasNext())
        {
            throw new InvalidOperationException("The iterator has no more elements.");
        }

        _hasNext = null;
        _canRemove = true;
        _index++;
        _last = items.Current;
        return _last;
    }

    public override void Remove()
    {
        if (!_canRemove)
        {
            throw new InvalidOperationException("An iterator removes once after each call of next().");
        }

        remove(_index, _last);
        _canRemove = false;
        _index--;
    }

    protected override object? Advance() => Next();
}
