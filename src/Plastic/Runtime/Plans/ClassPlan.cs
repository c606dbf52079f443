using Plastic.Model;

namespace Plastic.Plans;

/// <summary>What the workers asked of one class. Live objects are only in <see cref="Slots"/>; the rest names them by key.</summary>
internal sealed class ClassPlan(TypeFacts type, MemberFacts members, ClassPlan? basePlan)
{
    public TypeFacts Type { get; } = type;

    public MemberFacts Members { get; } = members;

    /// <summary>The nearest base that is transformed along with this class.</summary>
    public ClassPlan? Base { get; } = basePlan;

    public string Name { get; } = type.Self.ToString();

    public List<FieldPlan> Fields { get; } = [];

    public List<MethodPlan> Methods { get; } = [];

    public List<TypeRef> Interfaces { get; } = [];

    public List<GroupPlan> Groups { get; } = [];

    public List<SourceCode> ConstructorSteps { get; } = [];

    /// <summary>The slots of the callbacks that run when the constructor has ended.</summary>
    public List<string> OnConstruct { get; } = [];

    public List<WorkerCall> Calls { get; } = [];

    public Dictionary<string, object> Slots { get; } = [];

    public ProblemSite Site =>
        new(Name, null, Array.Find(Members.Methods, method => method.Location is not null)?.Location);

    /// <summary>Whether instances carry their context, and are set up before their constructor runs.</summary>
    public bool HasInstanceState =>
        OnConstruct.Count > 0
        || Fields.Exists(plan => plan.Injection is not null || plan.Conduit is not null)
        || (!Type.HasFixedLayout && Methods.Exists(method => method.Advice.Count > 0 && !method.Facts.IsStatic));

    /// <summary>Stores a live object under a key made from the call that gave it.</summary>
    public string AddSlot(string call, object value)
    {
        var key = call;
        for (var repeat = 2; !Slots.TryAdd(key, value); repeat++)
        {
            key = $"{call} #{repeat}";
        }

        return key;
    }
}

/// <summary>An introduced property or event.</summary>
internal sealed record GroupPlan(string Name, bool IsEvent, MethodPlan? First, MethodPlan? Second);
