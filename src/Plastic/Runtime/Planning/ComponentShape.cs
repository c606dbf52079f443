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
/// The <c>ComponentResources</c> property is implemented explicitly, so that serializers do not see it.
/// </summary>
internal static class ComponentShape
{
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

    /// <summary>The resources field that the type declares or inherits. Null if it is no component.</summary>
    public static FieldRef? ResourcesFieldOf(PlasticClass scope, TypeRef type)
    {
        if (!scope.Planner.Resolver.InterfacesOf(type).Contains(Contract))
        {
            return null;
        }

        return scope.Finder.Fields(type).FirstOrDefault(IsResourcesField);
    }

    /// <summary>Returns the name of the resources field.</summary>
    public static string Apply(PlasticClass subject, out bool isRoot)
    {
        subject.Planner.Runtime.Use(typeof(IComponentInstance).Assembly);
        var inherited = ResourcesFieldOf(subject, subject.Plan.Type.Base ?? TypeRef.Object);
        var members = subject.Finder.DeclaredMethods(Contract).ToList();
        isRoot = inherited is null;

        // A method that the user wrote under one of these names takes part, as it would in Java.
        foreach (var member in members)
        {
            if (subject.Declared(member.Method) is { Facts: { Access: MethodAttributes.Public, IsStatic: false } } own)
            {
                MakeVirtual(own, isRoot);
            }
        }

        if (inherited is not null)
        {
            return inherited.Field.Name;
        }

        var field = subject.AddField(Resources, GeneratedNames.ResourcesField, Modifiers.Protected).Plan;
        field.Injection = new Injection(InjectionKind.Resources, null);
        field.Worker = subject.Planner.Current.Id;
        if (!subject.Plan.Type.Interfaces.Contains(Contract))
        {
            subject.Plan.Interfaces.Add(Contract);
            foreach (var member in members)
            {
                Implement(subject, member, field);
            }
        }

        return field.Facts.Name;
    }

    private static bool IsResourcesField(FieldRef found) =>
        found.Field.Name.StartsWith(GeneratedNames.ResourcesField, StringComparison.Ordinal)
        && found.Type.Equals(Resources)
        && (found.Field.Flags & FieldAttributes.FieldAccessMask) == FieldAttributes.Family;

    private static void MakeVirtual(PlasticMethod method, bool isRoot)
    {
        var flags = method.Facts.Flags & ~(MethodAttributes.NewSlot | MethodAttributes.Final);
        flags |= MethodAttributes.Virtual;
        if (isRoot && !method.IsOverride)
        {
            flags |= MethodAttributes.NewSlot;
        }

        method.Plan.Facts = method.Facts with { Flags = flags };
    }

    /// <summary>The method that the interface's member calls: the class's own, an inherited or a new one.</summary>
    private static MethodRef TargetOf(PlasticClass subject, MethodRef member)
    {
        var inherited = subject.Finder.InheritedMethods(member.Method.Name);
        var target = subject.Declared(member.Method)?.Plan.Ref
            ?? inherited.FirstOrDefault(found => found.Seen.HasSignatureOf(member.Method))
            ?? MethodIntroduction.Introduce(subject, member.Method, Modifiers.Public).Plan.Ref;
        if (target.Method.IsStatic || !target.ReturnType.Equals(member.ReturnType))
        {
            var site = subject.Plan.Site with { Member = target.Method.ShortText };
            throw site.Invalid(
                Codes.BadMember,
                $"The method clashes with {member}, which every component has.",
                "Rename it, or mark the class [NotTransformed]."
            );
        }

        return target;
    }

    private static void Implement(PlasticClass subject, MethodRef member, FieldPlan resources)
    {
        var code = new InstructionBody().LoadThis();
        if (member.ReturnType.Equals(Resources))
        {
            code.Emit(OpCodes.Ldfld, resources.Ref);
        }
        else
        {
            var target = TargetOf(subject, member);
            code.LoadArguments(member.Method).Emit(OpCodes.Callvirt, target);
        }

        var phase = Array.IndexOf(Phases, member.Method.Name);
        if (phase >= 0)
        {
            var notify = subject
                .Finder.DeclaredMethods(Resources)
                .First(found => found.Method.Name == nameof(IComponentResources.NotifyPageLifecycle));
            code.LoadThis()
                .Emit(OpCodes.Ldfld, resources.Ref)
                .Emit(OpCodes.Ldc_I4, phase)
                .Emit(OpCodes.Callvirt, notify);
        }

        InterfaceIntroduction.Explicit(subject, member, _ => code.Emit(OpCodes.Ret)).IsListed = false;
    }
}
