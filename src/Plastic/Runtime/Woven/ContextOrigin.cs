namespace Plastic.Runtime;

/// <summary>What the contexts that come from one instantiator have in common.</summary>
internal sealed class ContextOrigin(InstanceClass instanceClass, Dictionary<Type, object?>? values)
{
    private InstanceContext[] _standIns = [];

    public InstanceClass Class { get; } = instanceClass;

    public Type Type { get; } = instanceClass.Type;

    /// <summary>The values given to <c>With</c>.</summary>
    public Dictionary<Type, object?>? Values { get; } = values;

    /// <summary>What a new component gets outside any scope. Null unless all are known to get the same.</summary>
    public InstanceContext? UsualStandIn { get; set; }

    /// <summary>The context of unused components that have this many constructors running.</summary>
    public InstanceContext StandIn(int constructors)
    {
        var known = _standIns;
        return constructors < known.Length ? known[constructors] : AddStandIns(constructors);
    }

    // Threads that race may each make their own. Two stand-ins for the same number are interchangeable.
    private InstanceContext AddStandIns(int constructors)
    {
        var standIns = new InstanceContext[constructors + 1];
        for (var i = 0; i < standIns.Length; i++)
        {
            standIns[i] = InstanceContext.NewStandIn(this, i);
        }

        _standIns = standIns;
        return standIns[constructors];
    }
}
