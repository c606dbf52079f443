using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// The members that each class inherits, by key and nearest first. A class's table extends that of its base and shares
/// its memory, so a long chain of classes is read once. Sharing ends where a class gives its base other type arguments
/// than that base's own parameters, since the members' signatures change there.
/// </summary>
/// <param name="side">The API that has the classes.</param>
/// <param name="root">A scope without type parameters.</param>
/// <param name="keysOf">The keys of a member, given the scope of its class.</param>
internal sealed class ClassTables(ApiView side, Scope root, Func<Declaration, Scope, IEnumerable<string>> keysOf)
{
    private readonly Dictionary<string, Table> _tables = [];

    /// <summary>What a class inherits.</summary>
    public Table InheritedBy(Declaration type) => InheritedBy(type, depth: 0);

    private Table InheritedBy(Declaration type, int depth)
    {
        Limits.CheckInheritance(depth);
        var empty = ImmutableDictionary<string, Entry>.Empty;
        if (type.Id is "object" or "System.Object")
        {
            return new Table(empty, Rest: null);
        }

        var id = side.BaseClassOf(type.Id);
        if (side.Find(id) is not { } parent || !KeepsParameters(type, id, parent))
        {
            return new Table(empty, Rest: type);
        }

        if (!_tables.TryGetValue(id, out var table))
        {
            table = Extend(InheritedBy(parent.Header, depth + 1), parent);
            _tables.Add(id, table);
        }

        return table;
    }

    private bool KeepsParameters(Declaration type, string baseId, TypeEntry parent)
    {
        var own = side.Find(type.Id)?.TypeParameters ?? [];
        var arguments = side.Find(type.Id)?.Header.Bases.FirstOrDefault(direct => direct.Name == baseId)?.Arguments;
        bool IsPassedOn(TypeParameter parameter, TypeShape argument) =>
            argument.Text == parameter.Name
            && own.Any(one => one.Name == parameter.Name && one.IsValueType == parameter.IsValueType);

        return parent.TypeParameters.Zip(arguments ?? [], IsPassedOn).All(isPassedOn => isPassedOn);
    }

    private Table Extend(Table inherited, TypeEntry type)
    {
        var header = type.Header with { TypeParameters = type.TypeParameters };
        var scope = root.With(header, header);
        var byKey = inherited.ByKey.ToBuilder();
        var members = type.Members.Value.SelectMany(named => named);
        foreach (var member in members.Where(member => member.Kind != DeclarationKind.Constructor).Reverse())
        {
            foreach (var key in keysOf(member, scope))
            {
                var (count, above) = byKey.GetValueOrDefault(key, Entry.Empty);
                byKey[key] = new Entry(count + 1, above.Push(member));
            }
        }

        return inherited with
        {
            ByKey = byKey.ToImmutable(),
        };
    }

    /// <summary>The members that have one key, nearest first.</summary>
    internal sealed record Entry(int Count, ImmutableStack<Declaration> Members)
    {
        public static readonly Entry Empty = new(0, []);
    }

    /// <param name="ByKey">The members of the nearest base classes.</param>
    /// <param name="Rest">The class whose inherited members the table lacks, or null if it has all.</param>
    internal sealed record Table(ImmutableDictionary<string, Entry> ByKey, Declaration? Rest)
    {
        public Entry this[string key] => ByKey.GetValueOrDefault(key, Entry.Empty);
    }
}
