using Plastic.Model;

namespace Plastic.Plans;

/// <summary>
/// What the workers asked of one class. Live objects, such as advice, are only in <see cref="Slots"/>. The rest of the
/// plan names them by their keys.
/// </summary>
internal sealed class ClassPlan(TypeFacts type, MemberFacts members, ClassPlan? basePlan)
{
    private string? _newestSlot;

    public TypeFacts Type { get; } = type;

    public MemberFacts Members { get; } = members;

    /// <summary>The nearest base that is transformed along with this class.</summary>
    public ClassPlan? Base { get; } = basePlan;

    public string Name { get; } = type.Self.ToString();

    public List<FieldPlan> Fields { get; } = [];

    public List<MethodPlan> Methods { get; } = [];

    /// <summary>Empty until a worker asks for them.</summary>
    public List<MethodPlan> Constructors { get; } = [];

    public IEnumerable<MethodPlan> Advised => Methods.Concat(Constructors).Where(method => method.Advice.Count > 0);

    /// <summary>Whether a worker has asked for the name of the resources field.</summary>
    public bool ExposesResourcesField { get; set; }

    public List<TypeRef> Interfaces { get; } = [];

    public List<GroupPlan> Groups { get; } = [];

    public List<SourceCode> ConstructorSteps { get; } = [];

    /// <summary>The slots of the callbacks that run when the constructor has ended.</summary>
    public List<string> OnConstruct { get; } = [];

    public List<WorkerCall> Calls { get; } = [];

    public Dictionary<string, object> Slots { get; set; } = [];

    /// <summary>
    /// Set at start-up when the workers' calls differ from the build's. For the name of each member that they have
    /// introduced now, it gives that member's name in the woven class, or null if the class lacks the member.
    /// </summary>
    public IReadOnlyDictionary<string, string?>? WovenNames { get; set; }

    public ProblemSite Site =>
        new(Name, null, Array.Find(Members.Methods, method => method.Location is not null)?.Location);

    /// <summary>The names of the methods that every component has. Empty if the class is no component.</summary>
    public HashSet<string> ComponentMethods { get; } = [];

    public bool IsComponent => ComponentMethods.Count > 0;

    /// <summary>Whether a component counts as loaded as soon as its loading begins.</summary>
    public bool IsLoadedEarly { get; set; }

    /// <summary>Whether instances carry their context, and are set up before their constructor runs.</summary>
    public bool HasInstanceState => NeedsSetUp || AdviceNeedsContext;

    /// <summary>Whether something other than advice needs the context.</summary>
    public bool NeedsSetUp => IsComponent || OnConstruct.Count > 0 || FieldsNeedContext;

    private bool FieldsNeedContext => Fields.Exists(plan => plan.Injection is not null || plan.Conduit is not null);

    private bool AdviceNeedsContext => !Type.HasFixedLayout && Advised.Any(method => !method.Facts.IsStatic);

    /// <summary>The first key that is not taken: the call itself, then the call with <c>#2</c>, and so on.</summary>
    public static string FreeSlotKey(string call, Predicate<string> isTaken)
    {
        var key = call;
        for (var repeat = 2; isTaken(key); repeat++)
        {
            key = $"{call} #{repeat}";
        }

        return key;
    }

    /// <summary>Stores a live object, under a key that starts with the verb of the call that gave it.</summary>
    public string AddSlot(string call, object value)
    {
        _newestSlot = Slots.ContainsKey(call) ? FreeSlotKey(call, Slots.ContainsKey) : call;
        Slots.Add(_newestSlot, value);
        return _newestSlot;
    }

    /// <summary>Notes a call, together with the slot that it has just filled.</summary>
    public void AddCall(WorkerCall call)
    {
        if (_newestSlot is not null && _newestSlot.StartsWith(call.Verb, StringComparison.Ordinal))
        {
            call = call with { Slot = _newestSlot };
            _newestSlot = null;
        }

        Calls.Add(call);
    }

    /// <summary>The name that a field or method has in the loaded class.</summary>
    /// <exception cref="InvalidOperationException">The class was woven without that member.</exception>
    public string WovenName(string name)
    {
        if (WovenNames is null || !WovenNames.TryGetValue(name, out var woven))
        {
            return name;
        }

        return woven ?? throw NotWoven(name);
    }

    /// <summary>The error of a handle for a member that only newer workers introduce.</summary>
    public InvalidOperationException NotWoven(string member) =>
        new ProblemSite(Name, member).AtRunTime(
            Codes.StartUpDiffers,
            "A worker uses this member, which it introduced at start-up but not when the class was woven.",
            $"Build '{Type.Assembly}' again."
        );
}

/// <summary>An introduced property or event.</summary>
internal sealed record GroupPlan(string Name, bool IsEvent, MethodPlan? First, MethodPlan? Second);
