using System.Reflection;
using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>The object that a method hands its calls to: a field's value, or what another method returns.</summary>
internal sealed class Delegation(PlasticClass owner, FieldRef? field, MethodRef? provider, string key)
{
    public string Key { get; } = key;

    public string Name { get; } = field?.Field.Name ?? provider!.Method.ShortText;

    private TypeRef Type { get; } = field?.Type ?? provider!.ReturnType;

    private bool IsStatic { get; } = field?.Field.IsStatic ?? provider!.Method.IsStatic;

    public static Delegation To(PlasticClass owner, IPlasticField field)
    {
        ArgumentNullException.ThrowIfNull(field);
        var plan = (field as PlasticField)?.Plan;
        var declaring = Reachable(owner, plan?.Owner, (int)(plan?.Facts.Flags ?? 0), field.Name);
        return new Delegation(owner, new FieldRef(declaring, plan!.Facts), null, plan.Key);
    }

    public static Delegation To(PlasticClass owner, IPlasticMethod method)
    {
        ArgumentNullException.ThrowIfNull(method);
        var plan = (method as PlasticMethod)?.Plan;
        var declaring = Reachable(owner, plan?.Owner, (int)(plan?.Facts.Flags ?? 0), method.MethodIdentifier);
        if (plan!.Facts is not { Parameters: [], TypeParameters: [], ReturnType: { IsVoid: false, IsByRef: false } })
        {
            throw plan.Site.Argument(
                Codes.BadMember,
                "A method that provides a delegate must return it and take no parameters.",
                "Pass another method."
            );
        }

        return new Delegation(owner, null, new MethodRef(declaring, plan.Facts, []), plan.Key);
    }

    /// <summary>
    /// The method to call on the delegate: <paramref name="ofInterface"/> if the delegate implements that interface,
    /// and otherwise its own method of the same signature.
    /// </summary>
    public MethodRef Find(MethodFacts signature, MethodRef? ofInterface, ProblemSite site)
    {
        if (signature.IsStatic && !IsStatic)
        {
            throw site.Argument(
                Codes.BadMember,
                $"A static method cannot reach {Name}.",
                "Delegate to a static member."
            );
        }

        var resolver = owner.Planner.Resolver;
        var views = KnownTypes();
        if (ofInterface is not null && Array.Exists(views, view => resolver.IsSubtype(view, ofInterface.Owner)))
        {
            return ofInterface;
        }

        return views
            .Where(view => !view.IsParameter)
            .SelectMany(view =>
                owner.Finder.Methods(view).Concat(resolver.InterfacesOf(view).SelectMany(owner.Finder.DeclaredMethods))
            )
            .FirstOrDefault(found => CanStandFor(found, signature))
            ?? throw site.Argument(
                Codes.BadMember,
                $"{Name} is a {Type}, which has no method {signature.ReturnType} {signature.ShortText}.",
                "Delegate to something that has it."
            );
    }

    public InstructionBody Body(MethodFacts method, MethodRef target)
    {
        var code = new InstructionBody();
        LoadDelegate(code);
        code.LoadArguments(method);
        if (!Type.IsReference && !target.Owner.IsValueType)
        {
            code.Emit(OpCodes.Constrained, Type);
        }

        return code.Emit(target.Owner.IsValueType ? OpCodes.Call : OpCodes.Callvirt, target).Emit(OpCodes.Ret);
    }

    /// <summary>
    /// The class that declares a member, as this class names it. Throws if the member is out of reach.
    /// </summary>
    private static TypeRef Reachable(PlasticClass owner, ClassPlan? declaring, int flags, string name)
    {
        // Fields and methods keep their visibility in the same bits.
        var access = flags & (int)MethodAttributes.MemberAccessMask;
        var lineage = owner.Planner.Resolver.Lineage(owner.Plan.Type.Self);
        return lineage.FirstOrDefault(type => type.Name == declaring?.Type.Name && owner.Finder.CanAccess(type, access))
            ?? throw owner.Plan.Site.Argument(
                Codes.BadMember,
                $"{name} is not a member that this class can use.",
                "Pass a member of this class, or a visible one of a base."
            );
    }

    /// <summary>The types whose methods the delegate has: its own, or the constraints of a type parameter.</summary>
    private TypeRef[] KnownTypes()
    {
        if (Type.IsParameter)
        {
            return owner.Plan.Type.TypeParameters[Type.Number].Constraints;
        }

        return Type.IsPointer ? [] : [Type];
    }

    private bool CanStandFor(MethodRef candidate, MethodFacts signature) =>
        candidate.Method.Name == signature.Name
        && !candidate.Method.IsStatic
        && candidate.Seen.HasSignatureOf(signature)
        && owner.Planner.Resolver.IsAssignable(candidate.Seen.ReturnType, signature.ReturnType)
        && owner.Finder.CanAccess(candidate.Owner, (int)candidate.Method.Access);

    /// <summary>Pushes the delegate, or its address if it may be a struct.</summary>
    private void LoadDelegate(InstructionBody code)
    {
        if (!IsStatic)
        {
            code.LoadThis();
        }

        if (field is not null)
        {
            var value = IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld;
            var address = IsStatic ? OpCodes.Ldsflda : OpCodes.Ldflda;
            code.Emit(Type.IsReference ? value : address, field, intercepted: true);
            return;
        }

        code.Emit(IsStatic ? OpCodes.Call : OpCodes.Callvirt, provider);
        if (!Type.IsReference)
        {
            var copy = code.AddLocal(Type);
            code.Emit(OpCodes.Stloc, copy).Emit(OpCodes.Ldloca, copy);
        }
    }
}
