using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the members that an interface inherited once, and now inherits from two bases of which neither hides the
/// other. The cause may be a new base, or a new member of an old one.
/// </summary>
internal sealed class Ambiguities
{
    // One would do for the verdict. A few show the cause.
    private const int MaxReported = 10;

    private readonly Dictionary<(string Id, bool IsGained), List<string>> _suspects = [];
    private readonly Dictionary<string, List<Declaration>> _byHeritage = [];
    private HashSet<string>? _sharedNames;

    public IEnumerable<Finding> Of(Declaration type, Scope scope)
    {
        if (type.Kind != DeclarationKind.Interface || type.Bases.Count < 2)
        {
            return [];
        }

        var heritage = $"{scope.Before.HeritageOf(type)} {scope.After.HeritageOf(type)}";
        if (!_byHeritage.TryGetValue(heritage, out var ambiguous))
        {
            ambiguous = [.. SuspectNames(type, scope).SelectMany(name => Ambiguous(type, name, scope))];
            _byHeritage.Add(heritage, ambiguous);
        }

        return ambiguous
            .Where(member => !IsRedeclared(type, member, scope))
            .Take(MaxReported)
            .Select(member =>
                Finding.Breaking(
                    $"It now inherits {member.Name} from {member.Container} and from another base, so uses of it are "
                        + "ambiguous."
                )
            );
    }

    private static bool IsRedeclared(Declaration type, Declaration member, Scope scope) =>
        scope.Members.VisibleNow(type, member.Name, scope.NewKey(member), scope)?.Container == type.Id;

    private static bool HasParameters(Declaration member) =>
        member.Kind == DeclarationKind.Method || member.Name == Declaration.IndexerName;

    // Methods and indexers clash by signature. Any other member clashes with all that share its plain name.
    private static IEnumerable<Declaration> Ambiguous(Declaration type, string name, Scope scope)
    {
        var old = Visible(scope.Before, type, name, scope.OldKey);
        var current = Visible(scope.After, type, name, scope.NewKey);
        int CountPlain(ILookup<string, Declaration> members) =>
            members.Sum(same => same.Count(member => member.TypeParameters.Count == 0));

        foreach (var same in old.Where(same => same.Count() == 1 && current.Contains(same.Key)))
        {
            var isAmbiguous = HasParameters(same.First())
                ? current[same.Key].Count() > 1
                : CountPlain(old) == 1 && CountPlain(current) > 1;
            if (isAmbiguous)
            {
                yield return current[same.Key].MaxBy(member => member.Container == same.First().Container)!;
            }
        }
    }

    // The inherited members of a name by signature, without those that a derived interface hides.
    private static ILookup<string, Declaration> Visible(
        ApiView side,
        Declaration type,
        string name,
        Func<Declaration, string> keyOf
    )
    {
        var inherited = side.SupertypesOf(type.Id)
            .SelectMany(
                supertype => supertype.MembersNamed(name),
                (supertype, member) => (supertype.Type, Member: member, Key: keyOf(member))
            )
            .Where(one => !one.Member.Has("protected"))
            .ToList();
        var hiddenByKey = inherited
            .SelectMany(one => side.SupertypesOf(one.Type), (one, hidden) => (hidden.Type.Text, one.Key))
            .ToHashSet();
        var hiddenWholly = inherited
            .Where(one => !HasParameters(one.Member))
            .SelectMany(one => side.SupertypesOf(one.Type), (_, hidden) => hidden.Type.Text)
            .ToHashSet();
        return inherited
            .Where(one => !hiddenByKey.Contains((one.Type.Text, one.Key)) && !hiddenWholly.Contains(one.Type.Text))
            .ToLookup(one => one.Key, one => one.Member);
    }

    private IEnumerable<string> SuspectNames(Declaration type, Scope scope)
    {
        var old = scope.Before.AncestryOf(type.Id);
        var current = scope.After.AncestryOf(type.Id);
        var names = new List<string>();
        foreach (var supertype in scope.After.SupertypesOf(type.Id).DistinctBy(one => one.Type.Name))
        {
            var id = supertype.Type.Name;
            var instances = current.Named(id).Count();
            var isGained = instances > old.Named(id).Count();
            names.AddRange(
                isGained && instances > 1
                    ? supertype.Members.Select(members => members.Key)
                    : SuspectsIn(supertype, isGained, scope)
            );
        }

        return names.Distinct();
    }

    // The names that are new to those who derive from an interface, and that another base interface has too.
    private List<string> SuspectsIn(Supertype supertype, bool isGained, Scope scope)
    {
        var id = supertype.Type.Name;
        if (!_suspects.TryGetValue((id, isGained), out var names))
        {
            _sharedNames ??= SharedNames(scope.After);
            var shared = supertype.Members.Where(members => _sharedNames.Contains(members.Key));
            var added = shared.Where(members =>
                isGained || members.Count() > scope.Before.Declared(id, members.Key).Count()
            );
            names = [.. added.Select(members => members.Key)];
            _suspects.Add((id, isGained), names);
        }

        return names;
    }

    private static HashSet<string> SharedNames(ApiView side)
    {
        var bases = side
            .Api.Declarations.Where(type => type.Kind == DeclarationKind.Interface)
            .SelectMany(type => type.Bases, (_, direct) => direct.Name)
            .Distinct();
        var names = bases.Select(side.Find).OfType<TypeEntry>().SelectMany(entry => entry.Members.Value);
        return [.. names.CountBy(members => members.Key).Where(count => count.Value > 1).Select(count => count.Key)];
    }
}
