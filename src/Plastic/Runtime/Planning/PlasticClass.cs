using System.Reflection;
using System.Reflection.Emit;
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
        var field = AddField(Finder.Type(type, Plan.Site with { Member = suggestedName }), suggestedName, modifiers);
        Record(nameof(IntroduceField), field.Name, field.Plan.Key, ModifierFlags.Text(modifiers) + field.TypeName);
        return field;
    }

    public PlasticField AddField(TypeRef type, string suggestedName, Modifiers modifiers)
    {
        var site = Plan.Site with { Member = suggestedName };
        if (type.IsVoid || type.IsByRef || Planner.Resolver.IsRefStruct(type))
        {
            throw site.Argument(
                Codes.WrongType,
                $"A class cannot have a field of type {type}.",
                "Choose a type that can live on the heap."
            );
        }

        var isStatic = (modifiers & Modifiers.Static) != 0;
        if (!isStatic)
        {
            RequireInstanceState(site);
        }

        var flags =
            (FieldAttributes)AccessOf(modifiers, site)
            | (isStatic ? FieldAttributes.Static : 0)
            | ((modifiers & Modifiers.Final) != 0 ? FieldAttributes.InitOnly : 0);
        var name = Names.Reserve(suggestedName);
        var key = NextKey(suggestedName, _fields.Select(field => field.Plan.Key));
        return Add(new FieldPlan(Plan, new FieldFacts(name, name, flags, type, [], null), key, isIntroduced: true));
    }

    public IPlasticMethod IntroduceMethod(MethodDescription description)
    {
        BeginChange();
        var existing = FindMethod(description) as PlasticMethod;
        var method = AdoptOrIntroduce(existing, () => MethodIntroduction.Introduce(this, description));
        var described = MethodIntroduction.Throws(this, description, method.Plan.Site);
        var added = described.Except(method.Facts.Throws).ToArray();
        if (added.Length > 0)
        {
            method.Change(method.Facts with { Throws = [.. method.Facts.Throws, .. added] });
            var detail = "throws " + TypeNameWriter.List(added);
            Record(nameof(IntroduceMethod), method.Facts.ShortText, method.Plan.Key, detail);
        }

        return method;
    }

    public IPlasticMethod IntroduceMethod(MethodInfo method)
    {
        ArgumentNullException.ThrowIfNull(method);
        BeginChange();
        var found = Finder.Method(method, Plan.Site);
        var signature = found.Seen;
        var explicitImplementation = InterfaceIntroduction.FindExplicit(this, found);
        var existing = explicitImplementation is { IsListed: true } ? explicitImplementation : Declared(signature);
        var modifiers = ModifierFlags.Of(signature.Flags) & ~(Modifiers.Abstract | Modifiers.Final);
        return AdoptOrIntroduce(existing, () => MethodIntroduction.Introduce(this, signature, modifiers));
    }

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
    )
    {
        BeginChange();
        var wanted = new MethodDescription(returnType, CSharpWords.ToIdentifier(suggestedName), argumentTypes);
        var signature = MethodIntroduction.Signature(this, wanted) with { Name = Names.Reserve(suggestedName) };
        var introduced = _methods.Where(method => method.Plan.IsIntroduced);
        var key = NextKey(suggestedName, introduced.Select(method => method.Plan.Key));
        return AdoptOrIntroduce(null, () => MethodIntroduction.Introduce(this, signature, modifiers, key));
    }

    public IReadOnlyList<IPlasticMethod> IntroduceInterface(TypeName interfaceType)
    {
        var contract = BeginInterface(interfaceType, nameof(IntroduceInterface), "");
        return new InterfaceIntroduction(this).Introduce(contract);
    }

    public IPlasticClass ProxyInterface(TypeName interfaceType, IPlasticField field) =>
        Proxy(interfaceType, Delegation.To(this, field));

    public IPlasticClass ProxyInterface(TypeName interfaceType, IPlasticMethod method) =>
        Proxy(interfaceType, Delegation.To(this, method));

    public IPlasticClass AddToString(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        BeginChange();
        var description = new MethodDescription("string", nameof(ToString));
        var nearest = Finder.Match(Finder.Methods(Plan.Type.Self), description, Plan.Site);
        if (nearest is not null && nearest.Owner.Is("System.Object"))
        {
            var method = MethodIntroduction.Introduce(this, description);
            method.Plan.Body = new InstructionBody().Emit(OpCodes.Ldstr, text).Emit(OpCodes.Ret);
            Record(nameof(AddToString), "ToString()", "", text);
        }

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
        Planner.Resolver.InterfacesOf(Plan.Type.Self).Contains(Interface(interfaceType));

    public IPlasticClass OnConstruct(Action<object, IInstanceContext> callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        BeginChange();
        RequireInstanceState(Plan.Site);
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

    public PlasticMethod Add(MethodPlan method)
    {
        Plan.Methods.Add(method);
        _methods.Add(new PlasticMethod(this, method));
        return _methods[^1];
    }

    /// <summary>The access bits of metadata for these modifiers. They are the same for fields and methods.</summary>
    public int AccessOf(Modifiers modifiers, ProblemSite site)
    {
        var access = ModifierFlags.AccessOf(modifiers);
        if (access < 0)
        {
            throw site.Argument(
                Codes.BadMember,
                $"The modifiers '{ModifierFlags.Text(modifiers).TrimEnd()}' contradict each other in {ClassName}.",
                "Give one visibility."
            );
        }

        return access;
    }

    public void RequireInstanceState(ProblemSite site)
    {
        if (Plan.Type.IsStatic)
        {
            throw site.Invalid(
                Codes.BadMember,
                "The class is static, so it has no instances.",
                "Make the member static, or skip classes whose Modifiers have Static."
            );
        }

        if (Plan.Type.HasFixedLayout)
        {
            throw site.Invalid(
                Codes.BadMember,
                "The class has a [StructLayout], which added state would change.",
                "Mark it [NotTransformed], or only advise it."
            );
        }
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

    /// <summary>
    /// The key of a member whose real name may differ from the suggested one: <c>+count#0</c> for the first that
    /// was suggested as <c>count</c>, <c>+count#1</c> for the second.
    /// </summary>
    private static string NextKey(string suggestedName, IEnumerable<string> usedKeys)
    {
        var prefix = $"+{suggestedName}#";
        return prefix + usedKeys.Count(key => key.StartsWith(prefix, StringComparison.Ordinal));
    }

    private PlasticField Add(FieldPlan field)
    {
        Plan.Fields.Add(field);
        _fields.Add(new PlasticField(this, field));
        return _fields[^1];
    }

    private PlasticMethod AdoptOrIntroduce(PlasticMethod? existing, Func<PlasticMethod> introduce)
    {
        if (existing is not null)
        {
            return MethodIntroduction.Adopt(this, existing);
        }

        var method = introduce();
        Record(
            nameof(IntroduceMethod),
            method.Facts.ShortText,
            method.Plan.Key,
            $"{ModifierFlags.Text(method.Description.Modifiers)}{method.Facts.ReturnType}",
            Fingerprints.Of(method.Facts)
        );
        return method;
    }

    private PlasticClass Proxy(TypeName interfaceType, Delegation target)
    {
        var contract = BeginInterface(interfaceType, nameof(ProxyInterface), target.Key);
        new InterfaceIntroduction(this).Proxy(contract, target);
        return this;
    }

    private TypeRef BeginInterface(TypeName interfaceType, string verb, string key)
    {
        BeginChange();
        var contract = Interface(interfaceType);
        InterfaceIntroduction.Check(this, contract);
        Record(verb, "", key, contract.ToString());
        return contract;
    }

    private TypeRef Interface(TypeName name)
    {
        var type = Finder.Type(name, Plan.Site);
        if (type.Kind != TypeKind.Named || !Planner.Resolver.Require(type).IsInterface)
        {
            throw Plan.Site.Argument(Codes.WrongType, $"{name} is not an interface.", "Name an interface.");
        }

        return type;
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
