using System.Numerics;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Relates the deep classes of an API to their supertypes by a few keys each, however long their chains are. The
/// classes are numbered so that the subclasses of any one are a range, and a key names an aligned block of numbers. A
/// deep class has a supertype if one of its <see cref="Around"/> blocks is among that type's <see cref="Below"/> ones.
/// </summary>
internal sealed class SubclassRanges
{
    private readonly ApiView _side;
    private readonly ILookup<ClassLevel?, ClassLevel> _subclasses;
    private readonly Dictionary<string, int> _numbers = [];
    private readonly Dictionary<string, List<(int Start, int End)>> _ranges = [];

    public SubclassRanges(ApiView side)
    {
        _side = side;
        var levels = new HashSet<ClassLevel>();
        var classes = side.Api.Declarations.Where(type => type.Kind == DeclarationKind.Class);
        foreach (var deep in classes.Where(type => side.IsDeep(type.Id)))
        {
            var level = side.LevelOf(deep.Id);
            while (level is not null && levels.Add(level))
            {
                level = level.Parent;
            }
        }

        _subclasses = levels.ToLookup(level => level.Parent);
        foreach (var root in _subclasses[null])
        {
            Number(root);
        }
    }

    /// <summary>The blocks that hold a deep class. Any other type is in none.</summary>
    public IEnumerable<string> Around(TypeShape type)
    {
        if (!_numbers.TryGetValue(type.Name, out var number))
        {
            yield break;
        }

        for (var size = 1; size <= _numbers.Count; size *= 2)
        {
            yield return $"{number / size} of {size}";
        }
    }

    /// <summary>The blocks that together hold the deep classes that have a supertype.</summary>
    public IEnumerable<string> Below(TypeShape type)
    {
        foreach (var (first, end) in _ranges.GetValueOrDefault(type.Name, []))
        {
            var start = first;
            while (start < end)
            {
                var size =
                    1 << Math.Min(BitOperations.TrailingZeroCount(start), BitOperations.Log2((uint)(end - start)));
                yield return $"{start / size} of {size}";
                start += size;
            }
        }
    }

    private void Number(ClassLevel level)
    {
        var start = _numbers.Count;
        if (_side.IsDeep(level.Id))
        {
            _numbers.Add(level.Id, start);
        }

        foreach (var subclass in _subclasses[level])
        {
            Number(subclass);
        }

        foreach (var supertype in _side.ListedBy(level))
        {
            AddRange(supertype.Type.Name, start);
        }
    }

    // The range ends at the last number so far. It swallows the earlier ones that it holds or touches.
    private void AddRange(string name, int start)
    {
        _ranges.TryAdd(name, []);
        var ranges = _ranges[name];
        while (ranges is [.., var last] && last.End >= start)
        {
            start = Math.Min(start, last.Start);
            ranges.RemoveAt(ranges.Count - 1);
        }

        ranges.Add((start, _numbers.Count));
    }
}
