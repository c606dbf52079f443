using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members of a new base that break existing code. Many types may gain one large base, so a name that does no
/// harm in one of them is not tried again for the others that inherit the same.
/// </summary>
internal sealed class GainedMembers
{
    // One would do for the verdict. A few show the cause.
    private const int MaxReported = 10;

    private readonly Dictionary<string, List<string>> _demanding = [];
    private readonly Dictionary<(string Gained, string Old), List<string>> _shared = [];
    private readonly Dictionary<string, LinkedList<string>> _suspects = [];
    private readonly Dictionary<string, Dictionary<(string Interface, string Name, int Parameters), int>> _bodies = [];
    private readonly Dictionary<(string Interface, string Name, int Parameters), int> _lookalikes = [];
    private readonly Dictionary<string, HashSet<(string Interface, string Name)>> _suppliedNames = [];
    private readonly Dictionary<string, ILookup<string, InterfaceMemberName>> _overridden = [];
    private readonly GainedChains _chains = new();

    /// <summary>The members that an interface gives a body or makes abstract again, by their interface.</summary>
    public ILookup<string, InterfaceMemberName> Overridden(Supertype type, Scope scope) =>
        Cached(_overridden, type.Type.Name, () =>
            scope
                .After.Api.FactValues(type.Type.Name, Fact.Implements)
                .Concat(scope.After.Api.FactValues(type.Type.Name, Fact.Reabstracts))
                .Select(InterfaceMemberName.Parse)
                .DistinctBy(member => (member.Interface.Name, member.Name, member.ParameterCount))
                .ToLookup(member => member.Interface.Name)
        );

    /// <summary>
    /// The gained supertypes that may break existing code. Classes that had one base share the search of a new chain.
    /// </summary>
    public IEnumerable<Supertype> BasesToJudge(Declaration type, Func<Supertype, bool> isGained, Scope scope)
    {
        if (type.Kind != DeclarationKind.Class)
        {
            return scope.After.SupertypesOf(type.Id, isGained);
        }

        // A record's copy method may return any of its new bases.
        var copyType = type.Has("record") ? scope.After.Catalog.CopyTypeOf(type.Id) : null;
        var copied = scope.After.AncestryOf(type.Id).Named(copyType ?? "").Select(scope.After.Instantiate);
        var interfaces = scope.After.SupertypesOf(type.Id, supertype => supertype.IsInterface && isGained(supertype));
        return interfaces.Concat(_chains.Suspects(type, isGained, scope).Concat(copied));
    }

    /// <summary>The first few members that burden existing code.</summary>
    public List<(Declaration Member, Finding Burden)> Burdens(Declaration type, Supertype gained, Scope scope)
    {
        var found = new List<(Declaration, Finding)>();
        var suspects = Suspects(type, gained, scope);
        var next = suspects.First;
        while (next is { Value: var name } suspect && found.Count < MaxReported)
        {
            next = suspect.Next;
            var burdens = (
                from member in scope.Budget.Judging(gained.MembersNamed(name))
                where IsNewlySeen(type, member, scope)
                from burden in PresenceRules.Burdens(member, scope)
                select (member, burden)
            )
                .Take(MaxReported - found.Count)
                .ToList();
            found.AddRange(burdens);
            if (burdens.Count == 0 && !HasOwn(type, gained, name, scope))
            {
                suspects.Remove(suspect);
            }
        }

        return found;
    }

    private static TValue Cached<TKey, TValue>(Dictionary<TKey, TValue> cache, TKey key, Func<TValue> compute)
        where TKey : notnull
    {
        if (!cache.TryGetValue(key, out var value))
        {
            value = compute();
            cache.Add(key, value);
        }

        return value;
    }

    private LinkedList<string> Suspects(Declaration type, Supertype gained, Scope scope)
    {
        // Whether an abstract member is owed depends on a type's subclasses, unless it can be implemented itself.
        var owedBy = scope.Before.Derivation.ImplementableThrough(type).FirstOrDefault() switch
        {
            null => "none",
            var first when first.Id == type.Id => "itself",
            _ => type.Id,
        };
        var heritages = $"{scope.Before.HeritageOf(scope.Owner!)} {scope.After.HeritageOf(type)}";
        var key = $"{gained.Type.Text} {heritages} {scope.IsExtended} {scope.IsCreated} {owedBy}";
        return Cached(_suspects, key, () =>
            new LinkedList<string>(Demanding(gained).Union(InheritedBefore(type, gained, scope)))
        );
    }

    // The names of the new base that the type inherited already.
    private IEnumerable<string> InheritedBefore(Declaration type, Supertype gained, Scope scope)
    {
        if (type.Kind != DeclarationKind.Class)
        {
            var bases = scope.Before.SupertypesOf(type.Id).Where(old => old.IsInterface == scope.InInterface);
            return bases.SelectMany(old => Shared(gained, old));
        }

        var names = scope.Before.InheritedNames(type);
        scope.Budget.Spend(Math.Min(names.Count, gained.Members.Count) / ComparisonBudget.Judgement);
        return names.Count < gained.Members.Count
            ? names.Keys.Where(gained.Members.Contains).Order(StringComparer.Ordinal)
            : gained.Members.Select(members => members.Key).Where(names.ContainsKey);
    }

    // A member can only do harm if existing code must supply it, or if it takes the name of one that was inherited.
    private List<string> Demanding(Supertype gained) =>
        Cached(_demanding, gained.Type.Name, () =>
            [
                .. gained
                    .Members.Where(members =>
                        members.Any(member => member.Has("required") || member.IsAbstract(gained.IsInterface))
                    )
                    .Select(members => members.Key),
            ]
        );

    private List<string> Shared(Supertype gained, Supertype old) =>
        Cached(_shared, (gained.Type.Name, old.Type.Name), () =>
        {
            var fewer = gained.Members.Count <= old.Members.Count ? gained.Members : old.Members;
            return
            [
                .. fewer
                    .Select(members => members.Key)
                    .Where(name => gained.Members.Contains(name) && old.Members.Contains(name)),
            ];
        });

    // Whether the type may be spared a burden that others with the same bases are not.
    private bool HasOwn(Declaration type, Supertype gained, string name, Scope scope) =>
        scope.Before.Declared(type.Id, name).Any()
        || scope.After.Declared(type.Id, name).Any()
        || Cached(_suppliedNames, type.Id, () =>
                [.. BodiesIn(type.Id, scope).Keys.Select(body => (body.Interface, body.Name))]
            )
            .Contains((gained.Type.Name, name));

    // Whether consumers now see this member of a new base. One that the type declared itself is judged as moved.
    private bool IsNewlySeen(Declaration type, Declaration member, Scope scope)
    {
        if (scope.InInterface)
        {
            return !HasBodyFor(type, member, scope);
        }

        var key = scope.NewKey(member);
        if (scope.Members.DeclaredBefore(type, member.Name, key, scope).Any())
        {
            return false;
        }

        var nearest = scope.Members.VisibleNow(type, member.Name, key, scope) ?? member;
        return nearest.Container == member.Container || (member.Has("required") && nearest.IsOverride);
    }

    // Whether the interface, or one of its bases, gives a body to a member of another.
    private bool HasBodyFor(Declaration type, Declaration member, Scope scope)
    {
        var ids = scope.After.SupertypesOf(type.Id).Select(supertype => supertype.Type.Name).Prepend(type.Id);
        var shape = (
            member.Container,
            member.Name,
            member.Kind == DeclarationKind.Method ? member.Parameters.Count : -1
        );
        var bodies = ids.Sum(id => BodiesIn(id, scope).GetValueOrDefault(shape));
        if (bodies == 0)
        {
            return false;
        }

        var lookalikes = Cached(_lookalikes, (member.Container, member.Name, member.Parameters.Count), () =>
            scope
                .After.Declared(member.Container, member.Name)
                .Count(other => other.Parameters.Count == member.Parameters.Count && scope.IsAbstract(other))
        );
        return bodies >= lookalikes;
    }

    // How many bodies an interface gives to each member of another. Accessors have -1 for their parameters.
    private Dictionary<(string Interface, string Name, int Parameters), int> BodiesIn(string id, Scope scope) =>
        Cached(_bodies, id, () =>
            scope
                .After.Api.FactValues(id, Fact.Implements)
                .Select(InterfaceMemberName.Parse)
                .CountBy(body => (body.Interface.Name, body.Name, body.ParameterCount ?? -1))
                .ToDictionary()
        );
}
