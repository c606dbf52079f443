using System.Collections.Immutable;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>A member as its class declares it, without the type arguments of any subclass.</summary>
internal sealed class ClassMember(ClassLevel level, Declaration declaration, int position, ClassMember? hidden)
{
    public static readonly Comparer<ClassMember> NearestFirst = Comparer<ClassMember>.Create(
        (one, other) => one.Rank.CompareTo(other.Rank)
    );

    public ClassLevel Level => level;

    public Declaration Declaration => declaration;

    /// <summary>The inherited member of the same signature, which this one hides or overrides.</summary>
    public ClassMember? Hidden => hidden;

    /// <summary>Itself, or for an override the member that began its line of overrides.</summary>
    public ClassMember FirstDeclared =>
        field ??= declaration.IsOverride && hidden is not null ? hidden.FirstDeclared : this;

    /// <summary>Its own accessors, then those that only the members that it hides declare.</summary>
    public IReadOnlyList<Accessor> Accessors { get; } =
        hidden is null ? declaration.Accessors : [.. declaration.Accessors.UnionBy(hidden.Accessors, one => one.Name)];

    private (int Height, int Position) Rank => (-level.Depth, position);

    public Declaration SeenFrom(Supertype subclass) =>
        level.TypeParameters.Count == 0 ? declaration : level.SeenFrom(subclass).Instantiate(declaration);
}

/// <summary>
/// The members that each class declares or inherits, by key and nearest first. A class's table extends that of its base
/// and shares its memory, so a long chain of classes is read once.
/// </summary>
/// <param name="membersOf">The members that a class declares.</param>
/// <param name="keysOf">
/// Where to file a member. Each list has keys of which any will do, and the member goes under the least used.
/// </param>
/// <param name="keepsHidden">Whether a hidden member stays, if the one that hides it lacks some of its keys.</param>
internal sealed class ClassTables(
    Func<ClassLevel, List<ClassMember>> membersOf,
    Func<ClassMember, IEnumerable<List<string>>> keysOf,
    bool keepsHidden = false
)
{
    private static readonly ImmutableSortedSet<ClassMember> None = ImmutableSortedSet<ClassMember>.Empty.WithComparer(
        ClassMember.NearestFirst
    );

    private readonly Dictionary<ClassLevel, ImmutableDictionary<string, ImmutableSortedSet<ClassMember>>> _tables = [];
    private readonly Dictionary<ClassMember, HashSet<string>> _filedUnder = [];

    /// <summary>The members under a key that a class inherits.</summary>
    public ImmutableSortedSet<ClassMember> Inherited(ClassLevel level, string key) =>
        level.Id == "System.Object" ? None : TableOf(level.Parent).GetValueOrDefault(key, None);

    private ImmutableDictionary<string, ImmutableSortedSet<ClassMember>> TableOf(ClassLevel? level)
    {
        if (level is null)
        {
            return ImmutableDictionary<string, ImmutableSortedSet<ClassMember>>.Empty;
        }

        if (!_tables.TryGetValue(level, out var table))
        {
            var builder = TableOf(level.Parent).ToBuilder();
            foreach (var member in membersOf(level))
            {
                Add(member, builder);
            }

            table = builder.ToImmutable();
            _tables.Add(level, table);
        }

        return table;
    }

    private void Add(ClassMember member, ImmutableDictionary<string, ImmutableSortedSet<ClassMember>>.Builder table)
    {
        var hiddenKeys = member.Hidden is null ? [] : _filedUnder[member.Hidden];
        int Uses(string key) => hiddenKeys.Contains(key) ? -1 : table.GetValueOrDefault(key, None).Count;

        var keys = keysOf(member).Select(choices => choices.MinBy(Uses)!).ToHashSet();

        // The budget may have ended an earlier attempt at this table.
        _filedUnder[member] = keys;
        if (!keepsHidden || keys.IsSupersetOf(hiddenKeys))
        {
            foreach (var key in hiddenKeys)
            {
                table[key] = table[key].Remove(member.Hidden!);
            }
        }

        foreach (var key in keys)
        {
            table[key] = table.GetValueOrDefault(key, None).Add(member);
        }
    }
}
