using System.Reflection;
using System.Reflection.Emit;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>
/// Makes a class a component. A root becomes:
/// <code>
/// class Page : IComponentInstance {
///     protected IComponentResources _componentResources;
///     public virtual void ContainingPageDidLoad() { }
///     void IComponentInstance.ContainingPageDidLoad() {
///         ContainingPageDidLoad();
///         _componentResources.NotifyPageLifecycle(Load);
///     }
/// }
/// </code>
/// The <c>ComponentResources</c> property is implemented explicitly, so that serializers do not see it. A host's
/// own interfaces are implemented in the same way, and its resources interface is the field's type.
/// </summary>
internal sealed class ComponentShape
{
    private const string ResourcesGetter = "get_" + nameof(IComponentInstance.ComponentResources);

    private static readonly TypeRef Contract = ReflectedTypes.Describe(typeof(IComponentInstance));
    private static readonly TypeRef Resources = ReflectedTypes.Describe(typeof(IComponentResources));

    // In the order of PageLifecyclePhase.
    private static readonly string[] Phases =
    [
        nameof(IComponentInstance.ContainingPageDidLoad),
        nameof(IComponentInstance.RestoreStateBeforePageAttach),
        nameof(IComponentInstance.ContainingPageDidAttach),
        nameof(IComponentInstance.ContainingPageDidDetach),
    ];

    private readonly PlasticClass _subject;

    private ComponentShape(PlasticClass subject)
    {
        _subject = subject;
        var type = HostType(subject.Planner.Settings.Host.Resources);
        var inherited = ResourcesFieldOf(subject, subject.Plan.Type.Base ?? TypeRef.Object);
        if (inherited is not null && !inherited.Type.Equals(type))
        {
            throw subject.Plan.Site.Invalid(
                Codes.WrongHost,
                $"Its base class {inherited.Owner} has resources of type {inherited.Type}, "
                    + $"and this class is to have {type}.",
                "Weave both classes with the same UseComponentResources."
            );
        }

        IsRoot = inherited is null;
        ResourcesField = inherited ?? AddResourcesField(type);
    }

    public bool IsRoot { get; }

    public FieldRef ResourcesField { get; }

    private TypeResolver Resolver => _subject.Planner.Resolver;

    /// <summary>The resources field that the type declares or inherits. Null if it is no component.</summary>
    public static FieldRef? ResourcesFieldOf(PlasticClass scope, TypeRef type)
    {
        if (!scope.Planner.Resolver.InterfacesOf(type).Contains(Contract))
        {
            return null;
        }

        return scope.Finder.Fields(type).FirstOrDefault(found => IsResourcesField(found, scope.Planner.Resolver));
    }

    public static ComponentShape Apply(PlasticClass subject)
    {
        subject.Planner.Runtime.Use(typeof(IComponentInstance).Assembly);
        var shape = new ComponentShape(subject);
        subject.Plan.IsLoadedEarly = subject.Plan.Base?.IsLoadedEarly == true;
        shape.Add(Contract, isMissing: shape.IsRoot && !subject.Plan.Type.Interfaces.Contains(Contract));
        foreach (var contract in shape.HostInterfaces())
        {
            InterfaceIntroduction.Check(subject, contract);
            shape.Add(contract, isMissing: !shape.Resolver.InterfacesOf(subject.Plan.Type.Self).Contains(contract));
        }

        return shape;
    }

    /// <summary>A worker that knows the field's name may read it by reflection, so it must then be set.</summary>
    public void ExposeResourcesField() => _subject.Plan.ExposesResourcesField = true;

    /// <summary>Tells the resources before the load method runs, as well as after it.</summary>
    public void MarkLoadedEarly()
    {
        var plan = _subject.Plan;
        if (plan.IsLoadedEarly)
        {
            return;
        }

        plan.IsLoadedEarly = true;
        var members = _subject.Finder.DeclaredMethods(Contract).ToList();
        if (plan.Interfaces.Contains(Contract))
        {
            var load = members.Find(member => member.Method.Name == Phases[(int)PageLifecyclePhase.Load])!;
            InterfaceIntroduction.FindExplicit(_subject, load)!.Plan.Body = BodyOf(load);
        }
        else if (!IsRoot && !plan.Type.Interfaces.Contains(Contract))
        {
            // The base class may not tell its resources early, so this class implements the interface again.
            Implement(Contract);
        }
    }

    private static bool IsResourcesField(FieldRef found, TypeResolver resolver) =>
        found.Field.Name.StartsWith(GeneratedNames.ResourcesField, StringComparison.Ordinal)
        && (found.Field.Flags & FieldAttributes.FieldAccessMask) == FieldAttributes.Family
        && resolver.IsAssignable(found.Type, Resources);

    private static void MakeVirtual(PlasticMethod method, bool needsSlot)
    {
        var flags = method.Facts.Flags & ~(MethodAttributes.NewSlot | MethodAttributes.Final);
        flags |= MethodAttributes.Virtual;
        if (needsSlot && !method.IsOverride)
        {
            flags |= MethodAttributes.NewSlot;
        }

        method.Plan.Facts = method.Facts with { Flags = flags };
    }

    /// <summary>The host's component interfaces, each after those that it extends.</summary>
    private List<TypeRef> HostInterfaces() =>
        [
            .. _subject
                .Planner.Settings.Host.Interfaces.Select(HostType)
                .SelectMany(type => Resolver.InterfacesOf(type).Append(type))
                .Where(type => !type.Equals(Contract))
                .Distinct()
                .OrderBy(type => Resolver.InterfacesOf(type).Count),
        ];

    private TypeRef HostType(Type type)
    {
        if (type == typeof(IComponentResources))
        {
            return Resources;
        }

        var described = _subject.Planner.Describe(type);
        if (_subject.Planner.ReloadedPart(described) is { } part)
        {
            throw _subject.Plan.Site.Invalid(
                Codes.MixedTypes,
                $"The host's {part.Self} is declared in the transformed assembly {part.Assembly}, "
                    + "whose copy of it is a different type.",
                "Move the type to an assembly that is shared and not transformed, or weave at build time."
            );
        }

        return described;
    }

    private FieldRef AddResourcesField(TypeRef type)
    {
        var field = FieldIntroduction
            .Introduce(_subject, type, GeneratedNames.ResourcesField, Modifiers.Protected)
            .Plan;
        field.Injection = new Injection(InjectionKind.Resources, null);
        field.Worker = _subject.Planner.Current.Id;
        return field.Ref;
    }

    private List<MethodRef> MembersOf(TypeRef contract) =>
        [
            .. _subject
                .Finder.DeclaredMethods(contract)
                .Where(member => member.Method is { IsStatic: false, IsOverridable: true, IsPrivate: false }),
        ];

    private void Add(TypeRef contract, bool isMissing)
    {
        foreach (var member in MembersOf(contract))
        {
            _subject.Plan.ComponentMethods.Add(member.Method.Name);

            // A method that the user wrote under one of these names takes part, as it would in Java.
            if (_subject.Declared(member.Seen) is { Facts: { Access: MethodAttributes.Public, IsStatic: false } } own)
            {
                MakeVirtual(own, needsSlot: IsRoot || isMissing);
            }
        }

        if (isMissing)
        {
            Implement(contract);
        }
    }

    private void Implement(TypeRef contract)
    {
        _subject.Plan.Interfaces.Add(contract);
        foreach (var member in MembersOf(contract))
        {
            var body = BodyOf(member);
            InterfaceIntroduction.Explicit(_subject, member, _ => body).IsListed = false;
        }
    }

    /// <summary>The explicit implementation of an interface's member.</summary>
    private InstructionBody BodyOf(MethodRef member)
    {
        var code = new InstructionBody();
        if (
            member.Method is { Name: ResourcesGetter, Parameters: [] }
            && Resolver.IsAssignable(ResourcesField.Type, member.ReturnType)
        )
        {
            return code.LoadThis().Emit(OpCodes.Ldfld, ResourcesField).Emit(OpCodes.Ret);
        }

        var phase = member.Owner.Equals(Contract) ? Array.IndexOf(Phases, member.Method.Name) : -1;
        if (phase == (int)PageLifecyclePhase.Load && _subject.Plan.IsLoadedEarly)
        {
            Notify(code, PageLifecyclePhase.BeforeLoad);
        }

        code.LoadThis().LoadArguments(member.Seen).Emit(OpCodes.Callvirt, TargetOf(member));
        if (phase >= 0)
        {
            Notify(code, (PageLifecyclePhase)phase);
        }

        return code.Emit(OpCodes.Ret);
    }

    private void Notify(InstructionBody code, PageLifecyclePhase phase)
    {
        var notify = _subject
            .Finder.DeclaredMethods(Resources)
            .First(found => found.Method.Name == nameof(IComponentResources.NotifyPageLifecycle));
        code.LoadThis().Emit(OpCodes.Ldfld, ResourcesField);
        code.Emit(OpCodes.Ldc_I4, (int)phase).Emit(OpCodes.Callvirt, notify);
    }

    /// <summary>The method that the interface's member calls: the class's own, an inherited or a new one.</summary>
    private MethodRef TargetOf(MethodRef member)
    {
        var target = _subject.Declared(member.Seen)?.Plan.Ref
            ?? MethodIntroduction.FindInherited(_subject, member.Seen)
            ?? Introduce(member);
        if (target.Method.IsStatic || !target.ReturnType.Equals(member.ReturnType))
        {
            var site = _subject.Plan.Site with { Member = target.Method.ShortText };
            throw site.Invalid(
                Codes.BadMember,
                $"The method clashes with {member}, which every component has.",
                "Rename it, or mark the class [NotTransformed]."
            );
        }

        return target;
    }

    /// <summary>Adds a method that runs the interface's default body, or else does nothing.</summary>
    private MethodRef Introduce(MethodRef member)
    {
        var method = MethodIntroduction.Introduce(_subject, member.Seen, Modifiers.Public);
        if (!member.Method.IsAbstract)
        {
            method.SetBody(MethodIntroduction.Forward(method.Facts, OpCodes.Call, member));
        }
        else if (member.ReturnType.Is("System.Threading.Tasks.Task"))
        {
            method.SetBody(CompletedTask(method.Facts, TypeRef.Object));
        }
        else if (member.ReturnType.Is("System.Threading.Tasks.Task`1"))
        {
            method.SetBody(CompletedTask(method.Facts, method.Facts.ReturnType.Element));
        }

        return method.Plan.Ref;
    }

    /// <summary>A body that returns <c>Task.FromResult(default(T))</c>, since a null task cannot be awaited.</summary>
    private InstructionBody CompletedTask(MethodFacts method, TypeRef result)
    {
        var fromResult = _subject
            .Finder.DeclaredMethods(_subject.Planner.Describe(typeof(Task)))
            .First(found => found.Method.Name == nameof(Task.FromResult));
        return new InstructionBody()
            .LoadDefaultResult(method with { ReturnType = result })
            .Emit(OpCodes.Call, fromResult with { TypeArguments = [result] })
            .Emit(OpCodes.Ret);
    }
}
