using Plastic.Embedding;
using Plastic.Planning;
using Plastic.Plans;

namespace Plastic.Starting;

/// <summary>
/// Puts the objects that workers give a class at start-up under the keys that its woven code asks for. An object
/// finds its place by worker, member and kind of call.
/// </summary>
internal sealed class ClassBinding
{
    private readonly ClassPlan _plan;
    private readonly List<ComparedCall> _then;
    private readonly List<ComparedCall> _now;
    private readonly NameMatch _names;
    private readonly MemberObjects _objects;
    private readonly List<Difference> _differences = [];

    /// <summary>For the key that an object got at start-up, the key of its place in the woven code.</summary>
    private readonly Dictionary<string, string> _places = [];

    private ClassBinding(RecordedClass recorded, ClassPlan plan, NameMatch? inherited, ObjectIdentities identities)
    {
        _objects = new MemberObjects(recorded, plan, identities);
        _plan = plan;
        _then = ComparedCall.From(recorded.Calls);
        var asked = ComparedCall.From(plan.Calls);
        _names = new NameMatch(_then, asked, inherited, _objects);
        _now = asked.ConvertAll(call => call.Rename(_names.Translate));
    }

    /// <summary>Binds each class of the record, and returns what differs from the build.</summary>
    public static List<Difference> BindAll(BuildRecord record, Planner planner)
    {
        var differences = new List<Difference>();
        var names = new Dictionary<ClassPlan, NameMatch?>();
        ObjectIdentities? identities = null;
        foreach (var recorded in record.Classes)
        {
            var plan = planner.PlanOf(planner.Resolver.Require(recorded.Type))!;
            names[plan] = plan.Base is null ? null : names[plan.Base];
            if (!IsBoundAlready(recorded.Calls, plan.Calls))
            {
                identities ??= new ObjectIdentities(planner.Settings);
                var binding = new ClassBinding(recorded, plan, names[plan], identities);
                differences.AddRange(binding.Bind());
                names[plan] = binding._names;
            }
        }

        return differences;
    }

    /// <summary>
    /// The usual case: the same calls in the same order, and no two objects that could have changed places.
    /// </summary>
    private static bool IsBoundAlready(List<WorkerCall> then, List<WorkerCall> now)
    {
        if (then.Count != now.Count)
        {
            return false;
        }

        var places = new HashSet<string>();
        for (var i = 0; i < then.Count; i++)
        {
            var isSame =
                then[i].Worker == now[i].Worker
                && then[i].Member == now[i].Member
                && then[i].Fingerprint == now[i].Fingerprint
                && then[i].Slot == now[i].Slot;
            var hasRival = now[i].Slot is not null && !places.Add(KindOfPlace(now[i]));
            if (!isSame || hasRival)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Introduced members that were given one name have keys such as <c>+value#0</c>, and count as one kind.</summary>
    private static string KindOfPlace(WorkerCall call)
    {
        var number = call.Fingerprint.IndexOf('#');
        return ComparedCall.WorkerOf(call) + " " + (number < 0 ? call.Fingerprint : call.Fingerprint[..number]);
    }

    private List<Difference> Bind()
    {
        var supplied = _now.Where(call => call.Source.Slot is not null).ToLookup(call => call.Key, call => call.Source);
        var needed = _then.Where(call => call.Source.Slot is not null).ToLookup(call => call.Key, call => call.Source);
        foreach (var places in needed)
        {
            Fill([.. places], [.. supplied[places.Key]]);
        }

        var then = _then.ToLookup(call => call.Member);
        var now = _now.ToLookup(call => call.Member);
        foreach (var member in _then.Concat(_now).Select(call => call.Member).Distinct())
        {
            Compare([.. then[member]], [.. now[member]], isOrdered: member.Length > 0);
        }

        _plan.Slots = _places.ToDictionary(place => place.Value, place => _plan.Slots[place.Key]);
        _plan.WovenNames = _names.WovenNames;
        return _differences;
    }

    /// <summary>Fills the places that one worker's calls of one kind made on one member.</summary>
    private void Fill(List<WorkerCall> places, List<WorkerCall> supplied)
    {
        var chosen = _objects.Choose(places, supplied);
        var lack = supplied.Count < places.Count ? DifferenceKind.Missing : DifferenceKind.Undecided;
        for (var i = 0; i < places.Count; i++)
        {
            if (chosen[i] < 0)
            {
                _differences.Add(new Difference(lack, _plan, null, places[i]));
            }
            else
            {
                _places[supplied[chosen[i]].Slot!] = places[i].Slot!;
            }
        }
    }

    /// <summary>Compares the calls on one member. Calls on the class itself may come in any order.</summary>
    private void Compare(List<ComparedCall> then, List<ComparedCall> now, bool isOrdered)
    {
        var unanswered = new List<ComparedCall>(then);
        var pairs = new List<(ComparedCall Now, ComparedCall Then)>();
        foreach (var call in now)
        {
            var index = unanswered.FindIndex(built => Repeats(call, built));
            if (index < 0)
            {
                _differences.Add(new Difference(DifferenceKind.Added, _plan, call.Source, null));
            }
            else
            {
                pairs.Add((call, unanswered[index]));
                unanswered.RemoveAt(index);
            }
        }

        foreach (var call in unanswered.Where(call => call.Source.Slot is null))
        {
            _differences.Add(new Difference(DifferenceKind.Dropped, _plan, null, call.Source));
        }

        if (isOrdered)
        {
            // Objects and code go into separate layers, so only the order within each matters.
            CompareOrder(
                pairs.FindAll(pair => pair.Now.Source.Slot is not null),
                then,
                DifferenceKind.ObjectsReordered
            );
            CompareOrder(pairs.FindAll(pair => pair.Now.Source.Slot is null), then, DifferenceKind.CodeReordered);
        }
    }

    private bool Repeats(ComparedCall call, ComparedCall built)
    {
        var place = call.Source.Slot is { } slot ? _places.GetValueOrDefault(slot) : null;
        return call.Key == built.Key && place == built.Source.Slot;
    }

    private void CompareOrder(
        List<(ComparedCall Now, ComparedCall Then)> pairs,
        List<ComparedCall> then,
        DifferenceKind kind
    )
    {
        int Position(ComparedCall call) => then.FindIndex(built => ReferenceEquals(built, call));

        for (var i = 1; i < pairs.Count; i++)
        {
            if (Position(pairs[i].Then) < Position(pairs[i - 1].Then))
            {
                _differences.Add(new Difference(kind, _plan, pairs[i - 1].Now.Source, pairs[i].Then.Source));
                return;
            }
        }
    }
}
