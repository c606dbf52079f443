using System.Collections.Immutable;
using Plastic.Tool.Api.Model;
using Table = System.Collections.Immutable.ImmutableDictionary<
    string,
    System.Collections.Immutable.ImmutableStack<Plastic.Tool.Api.Model.Declaration>
>;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// The members that each class without type parameters declares or inherits, by signature and nearest first. A class's
/// table extends that of its base and shares its memory, so a long chain of classes is read once.
/// </summary>
/// <param name="side">The API that has the classes.</param>
/// <param name="scope">A scope without type parameters, which spells the signatures.</param>
internal sealed class ClassTables(ApiView side, Scope scope)
{
    private readonly Dictionary<string, Table?> _tables = [];

    /// <summary>What a class inherits with a signature. Null for other types, and below a generic class.</summary>
    public IEnumerable<Declaration>? Inherited(Declaration type, string key)
    {
        var isSubclass = side.Find(type.Id)?.Header.Kind == DeclarationKind.Class && type.Id != "object";
        return isSubclass ? TableOf(side.BaseClassOf(type.Id), depth: 0)?.GetValueOrDefault(key, []) : null;
    }

    private Table? TableOf(string id, int depth)
    {
        Limits.CheckInheritance(depth);
        if (!_tables.TryGetValue(id, out var table))
        {
            table = Build(id, depth);
            _tables.Add(id, table);
        }

        return table;
    }

    private Table? Build(string id, int depth)
    {
        var table = id == "object" ? Table.Empty : TableOf(side.BaseClassOf(id), depth + 1);
        if (table is null || side.Find(id) is not { TypeParameters: [] } type)
        {
            return null;
        }

        var members = type.Members.Value.SelectMany(named => named);
        foreach (var member in members.Where(member => member.Kind != DeclarationKind.Constructor).Reverse())
        {
            var key = scope.NewKey(member);
            table = table.SetItem(key, table.GetValueOrDefault(key, []).Push(member));
        }

        return table;
    }
}
