using Plastic.Embedding;
using Plastic.Plans;

namespace Plastic.Starting;

/// <summary>Compares the objects that a class's members were given in the build with those that they are given now.</summary>
internal sealed class MemberObjects(RecordedClass recorded, ClassPlan plan, ObjectIdentities identities)
{
    /// <summary>Format 1 has no classes to go by.</summary>
    private bool KnowsClasses => recorded.Objects.Count > 0;

    /// <summary>For each of the build's calls, the index of the call that supplies its object now; -1 if none does.</summary>
    public int[] Choose(List<WorkerCall> places, List<WorkerCall> supplied)
    {
        if (!KnowsClasses || (places.Count == 1 && supplied.Count == 1))
        {
            return [.. places.Select((_, index) => places.Count == supplied.Count ? index : -1)];
        }

        return ObjectMatch.Find(places.ConvertAll(Then), supplied.ConvertAll(Now));
    }

    /// <summary>The same for introduced members, by the first object of each; null if one of them has none.</summary>
    public int[]? Choose(List<string> then, List<string> now)
    {
        var places = FirstObjects(then, recorded.Calls);
        var supplied = FirstObjects(now, plan.Calls);
        return places.Count == then.Count && supplied.Count == now.Count ? Choose(places, supplied) : null;
    }

    /// <summary>Whether each of the build's members had an object of its own class, which one member has now.</summary>
    public bool TellApart(List<string> then, List<string> now)
    {
        if (!KnowsClasses || then.Count == 0)
        {
            return false;
        }

        var classes = FirstObjects(then, recorded.Calls).Select(Then).ToHashSet();
        var supplied = FirstObjects(now, plan.Calls).ConvertAll(Now);
        return classes.Count == then.Count
            && supplied.Count == now.Count
            && classes.All(wanted => supplied.Count(found => found == wanted) == 1);
    }

    private static List<WorkerCall> FirstObjects(List<string> members, List<WorkerCall> calls) =>
        [
            .. members
                .Select(name => calls.Find(call => call.Slot is not null && call.Member.Split('(', '<')[0] == name))
                .OfType<WorkerCall>(),
        ];

    private ObjectIdentity Then(WorkerCall call) => recorded.Objects[call.Slot!];

    private ObjectIdentity Now(WorkerCall call) => identities.Of(plan.Slots[call.Slot!]);
}
