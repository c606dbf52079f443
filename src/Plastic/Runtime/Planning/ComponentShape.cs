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
///     void IComponentInstance.ContainingPageDidLoad() { ContainingPageDidLoad(); _componentResources.NotifyPageLifecycle(Load); }
/// }
/// </code>
/// The property is explicit only, so that serializers do not see it.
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

    public static FieldRef? ResourcesFieldOf(PlasticClass scope, TypeRef type) =>
        !scope.Planner.Resolver.InterfacesOf(type).Contains(Contract)
            ? null
            : scope
                .Finder.Fields(type)
                .FirstOrDefault(found =>
                    found.Field.Name.StartsWith(GeneratedNames.ResourcesField, StringComparison.Ordinal)
                    && found.Type.Equals(Resources)
                    && (found.Field.Flags & FieldAttributes.FieldAccessMask) == FieldAttributes.Family
                );

    /// <summary>Returns the name of the resources field.</summary>
    public static string Apply(PlasticClass subject, out bool isRoot)
    {
        subject.Planner.Runtime.Use(typeof(IComponentInstance).Assembly);
        var inherited = ResourcesFieldOf(subject, subject.Plan.Type.Base ?? TypeRef.Object);
        var members = subject.Finder.DeclaredMethods(Contract).ToList();
        isRoot = inherited is null;

        // A method that the user wrote under one of these names takes part, as it would in Java.
        foreach (
            var own in members
                .Select(member => subject.Declared(member.Method))
                .OfType<PlasticMethod>()
                .Where(own => own.Facts is { Access: MethodAttributes.Public, IsStatic: false })
        )
        {
            var slot = isRoot && !own.IsOverride ? MethodAttributes.NewSlot : 0;
            own.Plan.Facts = own.Facts with
            {
                Flags =
                    (own.Facts.Flags & ~(MethodAttributes.NewSlot | MethodAttributes.Final))
                    | MethodAttributes.Virtual
                    | slot,
            };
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
            members.ForEach(member => Implement(subject, member, field));
        }

        return field.Facts.Name;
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
            var target = subject.Declared(member.Method)?.Plan.Ref
                ?? subject
                    .Finder.InheritedMethods(member.Method.Name)
                    .FirstOrDefault(found => found.Seen.HasSignatureOf(member.Method))
                ?? MethodIntroduction.Introduce(subject, member.Method, Modifiers.Public).Plan.Ref;
            if (target.Method.IsStatic || !target.ReturnType.Equals(member.ReturnType))
            {
                throw (subject.Plan.Site with { Member = target.Method.ShortText }).Invalid(
                    Codes.BadMember,
                    $"The method clashes with {member}, which every component has.",
                    "Rename it, or mark the class [NotTransformed]."
                );
            }

            code.LoadArguments(member.Method).Emit(OpCodes.Callvirt, target);
        }

        if (Array.IndexOf(Phases, member.Method.Name) is >= 0 and var phase)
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
