using System.Reflection;
using Plastic.Abstractions;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Turns a worker's calls on a class into entries of its plan.</summary>
internal sealed class PlasticClass : AttributeSet, IPlasticClass
{
    private readonly List<PlasticField> _fields = [];
    private readonly List<PlasticMethod> _methods = [];

    public PlasticClass(Planner planner, ClassPlan plan, PlasticClass? transformedBase)
        : base(planner)
    {
        Plan = plan;
        Base = transformedBase;
        Finder = new MemberFinder(planner, plan.Type);
        Accessors = new AccessorAttributes(this);
        Names = new MemberNames(planner, plan, transformedBase?.Names);
        foreach (var field in ListedMembers.Fields(plan.Members))
        {
            Add(new FieldPlan(plan, field, field.Name, isIntroduced: false));
        }

        foreach (var method in ListedMembers.Methods(plan.Members))
        {
            Add(PlanFor(method));
        }
    }

    public ClassPlan Plan { get; }

    public PlasticClass? Base { get; }

    public MemberFinder Finder { get; }

    public MemberNames Names { get; }

    public AccessorAttributes Accessors { get; }

    public bool IsLocked { get; private set; }

    public string ClassName => Plan.Name;

    public string BaseClassName => (Plan.Type.Base ?? TypeRef.Object).ToString();

    public IPlasticClass? TransformedBase => Base;

    public Modifiers Modifiers => ModifierFlags.Of(Plan.Type);

    public IReadOnlyList<IPlasticField> AllFields =>
        _fields.FindAll(found => !found.Plan.IsIntroduced && !found.Plan.Facts.IsStatic);

    public IReadOnlyList<IPlasticField> UnclaimedFields => [.. AllFields.Where(found => !found.IsClaimed)];

    public IReadOnlyList<IPlasticField> StaticFields =>
        _fields.FindAll(found => !found.Plan.IsIntroduced && found.Plan.Facts.IsStatic);

    public IReadOnlyList<IPlasticField> IntroducedFields => _fields.FindAll(found => found.Plan.IsIntroduced);

    public IReadOnlyList<IPlasticMethod> Methods =>
        _methods.FindAll(method => !method.Plan.IsIntroduced && !method.Facts.IsStatic);

    public IReadOnlyList<IPlasticMethod> StaticMethods =>
        _methods.FindAll(method => !method.Plan.IsIntroduced && method.Facts.IsStatic);

    public IReadOnlyList<IPlasticMethod> Constructors => field ??= ListConstructors();

    public IReadOnlyList<IPlasticMethod> IntroducedMethods =>
        _methods.FindAll(method => method.Plan.IsIntroduced && method.IsListed);

    private MethodRequests MethodRequests => new(this);

    public IReadOnlyList<IPlasticField> GetFieldsWithAttribute<T>()
        where T : Attribute
    {
        NoteQuery(ReflectedTypes.Describe(typeof(T)), AttributePlaces.Field, []);
        return [.. AllFields.Where(field => field.HasAttribute<T>())];
    }

    public IReadOnlyList<IPlasticMethod> GetMethodsWithAttribute<T>()
        where T : Attribute
    {
        var places = AttributePlaces.Method | AttributePlaces.StaticMethod | AttributePlaces.Accessor;
        NoteQuery(ReflectedTypes.Describe(typeof(T)), places, []);
        return _methods.FindAll(method => !method.Plan.IsIntroduced && method.HasAttribute<T>());
    }

    /// <summary>From now on, the running worker finds this attribute on the accessors of auto-properties.</summary>
    public void IncludeAutoProperties(Type attributeType)
    {
        BeginChange();
        var attribute = ReflectedTypes.Describe(attributeType);
        Accessors.OptIn(attribute);
        NoteQuery(attribute, AttributePlaces.AutoAccessor, []);
    }

    public IPlasticMethod? FindMethod(MethodDescription description)
    {
        ArgumentNullException.ThrowIfNull(description);
        var candidates = _methods
            .Where(method => method.Facts.Name == description.MethodName)
            .Select(method => method.Plan.Ref);
        var found = Finder.Match(candidates, description, Plan.Site);
        return found is null ? null : _methods.Find(method => ReferenceEquals(method.Facts, found.Method));
    }

    public PlasticMethod? Find(Predicate<PlasticMethod> match) => _methods.Find(match);

    /// <summary>The method with this name and these parameters. One with the same return type is preferred.</summary>
    public PlasticMethod? Declared(MethodFacts signature)
    {
        var candidates = _methods.FindAll(method => method.Facts.HasSignatureOf(signature));
        return candidates.Find(method => method.Facts.ReturnType.Equals(signature.ReturnType))
            ?? candidates.FirstOrDefault();
    }

    public string ResolveTypeName(TypeName type) => Finder.Type(type, Plan.Site).ToString();

    public string ReserveName(string suggestedName)
    {
        BeginChange();
        return Names.Reserve(suggestedName);
    }

    public IPlasticField IntroduceField(string typeName, string suggestedName) =>
        IntroduceField(typeName, suggestedName, Modifiers.Private);

    public IPlasticField IntroduceField(TypeName type, string suggestedName, Modifiers modifiers)
    {
        BeginChange();
        ArgumentException.ThrowIfNullOrWhiteSpace(suggestedName);
        var fieldType = Finder.Type(type, Plan.Site with { Member = suggestedName });
        var field = FieldIntroduction.Introduce(this, fieldType, suggestedName, modifiers);
        Record(nameof(IntroduceField), field.Name, field.Plan.Key, ModifierFlags.Text(modifiers) + field.TypeName);
        return field;
    }

    public IPlasticMethod IntroduceMethod(MethodDescription description) => MethodRequests.Introduce(description);

    public IPlasticMethod IntroduceMethod(MethodInfo method) => MethodRequests.Introduce(method);

    public IPlasticMethod IntroducePrivateMethod(
        TypeName returnType,
        string suggestedName,
        params TypeName[] argumentTypes
    )
    {
        // A static class can have only static methods.
        var modifiers = Modifiers.Private | (Modifiers & Modifiers.Static);
        return IntroducePrivateMethod(modifiers, returnType, suggestedName, argumentTypes);
    }

    public IPlasticMethod IntroducePrivateMethod(
        Modifiers modifiers,
        TypeName returnType,
        string suggestedName,
        params TypeName[] argumentTypes
    ) => MethodRequests.IntroducePrivate(modifiers, returnType, suggestedName, argumentTypes);

    public IReadOnlyList<IPlasticMethod> IntroduceInterface(TypeName interfaceType)
    {
        var contract = InterfaceIntroduction.Begin(this, interfaceType, nameof(IntroduceInterface), "");
        return new InterfaceIntroduction(this).Introduce(contract);
    }

    public IPlasticClass ProxyInterface(TypeName interfaceType, IPlasticField field) =>
        Proxy(interfaceType, Delegation.To(this, field));

    public IPlasticClass ProxyInterface(TypeName interfaceType, IPlasticMethod method) =>
        Proxy(interfaceType, Delegation.To(this, method));

    public IPlasticClass AddToString(string text)
    {
        MethodRequests.AddToString(text);
        return this;
    }

    public bool IsMethodImplemented(MethodDescription description)
    {
        if (FindMethod(description) is { } own)
        {
            return !own.IsAbstract;
        }

        var inherited = Finder.Match(Finder.InheritedMethods(description.MethodName), description, Plan.Site);
        return inherited is { Method.IsAbstract: false };
    }

    public bool IsInterfaceImplemented(TypeName interfaceType) =>
        Planner.Resolver.InterfacesOf(Plan.Type.Self).Contains(InterfaceIntroduction.Find(this, interfaceType));

    public IPlasticClass OnConstruct(Action<object, IInstanceContext> callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        BeginChange();
        MemberRules.RequireInstanceState(Plan, Plan.Site);
        Plan.OnConstruct.Add(Plan.AddSlot(nameof(OnConstruct), callback));
        Record(nameof(OnConstruct), "", "");
        return this;
    }

    public void AddSource(SourceBody body)
    {
        ArgumentNullException.ThrowIfNull(body);
        BeginChange();
        if (body.Role != SourceRole.Construction || Plan.Type.IsStatic)
        {
            throw Plan.Site.Argument(
                Codes.BadBody,
                $"This class takes no {body.Role} code.",
                "A class that is not static takes Construction code; methods take the other roles."
            );
        }

        Plan.ConstructorSteps.Add(new SourceCode(body, Planner.Current.Id));
        Record("ExtendConstructor", "", "", body.Text, body.Fingerprint);
    }

    public PlasticField Add(FieldPlan field)
    {
        Plan.Fields.Add(field);
        _fields.Add(new PlasticField(this, field));
        return _fields[^1];
    }

    public PlasticMethod Add(MethodPlan method)
    {
        Plan.Methods.Add(method);
        _methods.Add(new PlasticMethod(this, method));
        return _methods[^1];
    }

    public void Lock() => IsLocked = true;

    public void BeginChange()
    {
        if (IsLocked)
        {
            throw Plan.Site.Invalid(
                Codes.WrongTime,
                "The class is locked: its transformation has ended.",
                "Make changes while the worker is called for this class."
            );
        }
    }

    /// <summary>Notes a call, for reports, for the cache and for start-up.</summary>
    /// <param name="verb">The method that the worker called.</param>
    /// <param name="member">The field or method, as people read it.</param>
    /// <param name="key">The member's key in its plan.</param>
    /// <param name="detail">More about the call, as people read it.</param>
    /// <param name="exact">What else decides the woven code, if the detail does not say just that.</param>
    public void Record(string verb, string member, string key, string detail = "", string? exact = null)
    {
        var fingerprint = $"{verb} {key} {exact ?? detail}".TrimEnd();
        var call = new WorkerCall(Planner.Current.Id, Planner.Current.IsLegacy, verb, member, detail, fingerprint);
        Plan.AddCall(call with { Dialect = Planner.Current.Dialect });
    }

    protected override IEnumerable<AttributeFacts[]> Levels() =>
        Planner.Resolver.Lineage(Plan.Type.Self).Select(type => Planner.Resolver.Require(type).Attributes);

    private PlasticClass Proxy(TypeName interfaceType, Delegation target)
    {
        var contract = InterfaceIntroduction.Begin(this, interfaceType, nameof(ProxyInterface), target.Key);
        new InterfaceIntroduction(this).Proxy(contract, target);
        return this;
    }

    private MethodPlan PlanFor(MethodFacts written)
    {
        var hasUsableBody = !written.IsAbstract && written.Obstacle is null;
        return new MethodPlan(Plan, written, hasUsableBody ? new OriginalBody(written.Token) : null);
    }

    private List<PlasticMethod> ListConstructors()
    {
        Plan.Constructors.AddRange(ListedMembers.Constructors(Plan.Members).Select(PlanFor));
        return Plan.Constructors.ConvertAll(constructor => new PlasticMethod(this, constructor));
    }
}
