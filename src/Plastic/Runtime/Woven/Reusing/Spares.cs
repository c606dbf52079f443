using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// Each thread's invocations that serve call after call. A spare never leaves its thread's list: renting and
/// releasing only set its flag, so a call that ends on another thread needs no lock.
/// </summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal static class Spares
{
    /// <summary>How many overlapping calls of one method, begun on one thread, get a spare.</summary>
    private const int Most = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Rent<T>()
        where T : Invocation, new()
    {
        var spare = Of<T>.First;
        if (spare is null || !spare.IsFree)
        {
            spare = FindOther<T>();
        }

        spare.Rent();
        return spare;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T FindOther<T>()
        where T : Invocation, new()
    {
        if (Of<T>.First is null)
        {
            return Of<T>.First = new T();
        }

        var others = Of<T>.Others ??= new Overlapping();
        return (T?)others.FindFree() ?? others.Keep(new T());
    }

    private static class Of<T>
    {
        [ThreadStatic]
        public static T? First;

        [ThreadStatic]
        public static Overlapping? Others;
    }

    /// <summary>
    /// The spares for calls that overlap the first. In a recursion the rented ones come first, so the search starts
    /// where the last one ended.
    /// </summary>
    private sealed class Overlapping
    {
        private readonly List<Invocation> _spares = [];
        private int _position;

        public Invocation? FindFree()
        {
            while (_position > 0 && _spares[_position - 1].IsFree)
            {
                _position--;
            }

            while (_position < _spares.Count && !_spares[_position].IsFree)
            {
                _position++;
            }

            return _position < _spares.Count ? _spares[_position] : null;
        }

        public T Keep<T>(T spare)
            where T : Invocation
        {
            if (_spares.Count < Most - 1)
            {
                _spares.Add(spare);
            }

            return spare;
        }
    }
}
