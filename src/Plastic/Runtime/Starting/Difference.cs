using Plastic.Plans;

namespace Plastic.Starting;

internal enum DifferenceKind
{
    /// <summary>The build had a call that is not made now. Its code is woven, and needs no object.</summary>
    Dropped,

    /// <summary>The code on a member is asked for in another order.</summary>
    CodeReordered,

    /// <summary>The objects on a member are given in another order.</summary>
    ObjectsReordered,

    /// <summary>A call is made that the build did not have.</summary>
    Added,

    /// <summary>Woven code needs an object that is not given.</summary>
    Missing,

    /// <summary>Woven code needs an object, and it is unclear which of those given is meant.</summary>
    Undecided,
}

/// <summary>One way in which the calls on a class at start-up are not those of the build.</summary>
/// <param name="Kind">What differs.</param>
/// <param name="Plan">The class.</param>
/// <param name="Now">The call at start-up, if there is one.</param>
/// <param name="Then">The call in the build, if there is one.</param>
internal sealed record Difference(DifferenceKind Kind, ClassPlan Plan, WorkerCall? Now, WorkerCall? Then)
{
    public WorkerCall Call => Now ?? Then!;

    public bool LacksObject => Kind is DifferenceKind.Missing or DifferenceKind.Undecided;

    /// <summary>Whether the program does less than the workers ask for, or does it in another order.</summary>
    public bool IsUnmet => Kind is DifferenceKind.Added or DifferenceKind.ObjectsReordered;
}
