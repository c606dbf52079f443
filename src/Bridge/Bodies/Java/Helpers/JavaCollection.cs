using System.Collections;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>
/// The members of Java's <c>List</c> and <c>Set</c>, on a .NET collection that may or may not be generic.
/// </summary>
internal sealed class JavaCollection<T>(IEnumerable source)
{
    public IEnumerable<T> Items => JavaObjects.Receiver(source).Cast<T>();

    private IList RawList =>
        source as IList
        ?? throw new NotSupportedException(
            $"A {source.GetType()} cannot be changed like this as a collection of {typeof(T)}. "
                + "Give the variable its element type, or change a copy."
        );

    public int Size() => source is ICollection known ? known.Count : Items.Count();

    public bool IsEmpty() => !Items.Any();

    public bool Contains(object? value) => CanHold(value) && Items.Contains((T)value!);

    public bool ContainsAll(IEnumerable values) => values.Cast<object?>().All(Contains);

    public int IndexOf(object? value) => Items.ToList().FindIndex(item => Equals(item, value));

    public int LastIndexOf(object? value) => Items.ToList().FindLastIndex(item => Equals(item, value));

    public object?[] ToArray() => Items.Cast<object?>().ToArray();

    /// <summary>Fills the given array if it is long enough, and else a new one of its type.</summary>
    public TElement[] ToArray<TElement>(TElement[] target)
    {
        var elements = Items.Cast<TElement>().ToArray();
        if (target.Length < elements.Length)
        {
            return elements;
        }

        elements.CopyTo(target, 0);
        if (target.Length > elements.Length)
        {
            target[elements.Length] = default!;
        }

        return target;
    }

    public T Get(int index) => source is IList list ? (T)list[index]! : Items.ElementAt(index);

    public JavaIterator<T> Iterator()
    {
        switch (source)
        {
            case JavaMapView<T> view:
                return view.Iterator();
            case IList<T> or IList:
                return ListIterator();
            default:
                // A copy of the elements lets the iterator remove from the collection itself.
                var items = source is ICollection<T> ? Items.ToList() : Items;
                return new JavaIterator<T>(items.GetEnumerator(), (_, value) => Remove(value));
        }
    }

    public T Set(int index, T value)
    {
        var old = Get(index);
        if (source is IList<T> list)
        {
            list[index] = value;
        }
        else
        {
            RawList[index] = value;
        }

        return old;
    }

    public bool Add(T value)
    {
        switch (source)
        {
            case ISet<T> set:
                return set.Add(value);
            case ICollection<T> collection:
                collection.Add(value);
                return true;
            default:
                RawList.Add(value);
                return true;
        }
    }

    public void Add(int index, T value)
    {
        if (source is IList<T> list)
        {
            list.Insert(index, value);
        }
        else
        {
            RawList.Insert(index, value);
        }
    }

    public bool AddAll(IEnumerable values)
    {
        var hasChanged = false;
        foreach (var value in values.Cast<T>().ToList())
        {
            hasChanged |= Add(value);
        }

        return hasChanged;
    }

    public bool AddAll(int index, IEnumerable values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index, nameof(index));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(index, Size(), nameof(index));
        var added = values.Cast<T>().ToList();
        for (var i = 0; i < added.Count; i++)
        {
            Add(index + i, added[i]);
        }

        return added.Count > 0;
    }

    public T RemoveAt(int index)
    {
        var old = Get(index);
        if (source is IList<T> list)
        {
            list.RemoveAt(index);
        }
        else
        {
            RawList.RemoveAt(index);
        }

        return old;
    }

    public bool Remove(object? value)
    {
        if (!Contains(value))
        {
            return false;
        }

        if (source is ICollection<T> collection)
        {
            return collection.Remove((T)value!);
        }

        RawList.Remove(value);
        return true;
    }

    public bool RemoveAll(IEnumerable values) => RemoveWhere(values, isAmong: true);

    public bool RetainAll(IEnumerable values) => RemoveWhere(values, isAmong: false);

    public void Clear()
    {
        if (source is ICollection<T> collection)
        {
            collection.Clear();
        }
        else
        {
            RawList.Clear();
        }
    }

    private static bool CanHold(object? value) => value is T || (value is null && default(T) is null);

    private bool RemoveWhere(IEnumerable values, bool isAmong)
    {
        var given = values.Cast<object?>().ToHashSet();
        var unwanted = Items.Where(item => given.Contains(item) == isAmong).ToList();
        foreach (var item in unwanted)
        {
            Remove(item);
        }

        return unwanted.Count > 0;
    }

    /// <summary>Reads each element when its turn comes, and fails if the size has changed behind its back.</summary>
    private JavaIterator<T> ListIterator()
    {
        var size = Size();
        var removed = 0;

        T Read(int position)
        {
            if (Size() != size - removed)
            {
                throw new InvalidOperationException("The list has grown or shrunk since its iterator was made.");
            }

            return Get(position - removed);
        }

        void RemoveVisited(int index, T value)
        {
            RemoveAt(index);
            removed++;
        }

        bool HasElement(int position) => position - removed != Size();

        var positions = Enumerable.Range(0, int.MaxValue).TakeWhile(HasElement);
        return new JavaIterator<T>(positions.Select(Read).GetEnumerator(), RemoveVisited);
    }
}
