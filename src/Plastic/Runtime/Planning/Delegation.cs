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
        return new Delegation(
            owner,
            new FieldRef(Reachable(owner, plan?.Owner, (int)(plan?.Facts.Flags ?? 0), field.Name), plan!.Facts),
            null,
            plan.Key
        );
    }

    public static Delegation To(PlasticClass owner, IPlasticMethod method)
    {
        ArgumentNullException.ThrowIfNull(method);
        var plan = (method as PlasticMethod)?.Plan;
        var declaring = Reachable(owner, plan?.Owner, (int)(plan?.Facts.Flags ?? 0), method.MethodIdentifier);
        return plan!.Facts is { Parameters: [], TypeParameters: [], ReturnType: { IsVoid: false, IsByRef: false } }
            ? new Delegation(owner, null, new MethodRef(declaring, plan.Facts, []), plan.Key)
            : throw plan.Site.Argument(
                Codes.BadMember,
                "A method that provides a delegate must return it and take no parameters.",
                "Pass another method."
            );
    }

    /// <summary>The delegate's method of the same signature; that of the interface, if the delegate implements it.</summary>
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
        TypeRef[] views =
            Type.IsParameter ? owner.Plan.Type.TypeParameters[Type.Number].Constraints
            : Type.IsPointer ? []
            : [Type];
        if (ofInterface is not null && Array.Exists(views, view => resolver.IsSubtype(view, ofInterface.Owner)))
        {
            return ofInterface;
        }

        return views
            .Where(view => !view.IsParameter)
            .SelectMany(view =>
                owner.Finder.Methods(view).Concat(resolver.InterfacesOf(view).SelectMany(owner.Finder.DeclaredMethods))
            )
            .FirstOrDefault(found =>
                found.Method.Name == signature.Name
                && !found.Method.IsStatic
                && found.Seen.HasSignatureOf(signature)
                && resolver.IsAssignable(found.Seen.ReturnType, signature.ReturnType)
                && owner.Finder.CanAccess(found.Owner, (int)found.Method.Access)
            )
            ?? throw site.Argument(
                Codes.BadMember,
                $"{Name} is a {Type}, which has no method {signature.ReturnType} {signature.ShortText}.",
                "Delegate to something that has it."
            );
    }

    public InstructionBody Body(MethodFacts method, MethodRef target)
    {
        var code = IsStatic ? new InstructionBody() : new InstructionBody().LoadThis();
        if (field is not null)
        {
            code.Emit(
                Type.IsReference
                    ? (IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld)
                    : (IsStatic ? OpCodes.Ldsflda : OpCodes.Ldflda),
                field,
                intercepted: true
            );
        }
        else
        {
            code.Emit(IsStatic ? OpCodes.Call : OpCodes.Callvirt, provider);
            if (!Type.IsReference)
            {
                var copy = code.AddLocal(Type);
                code.Emit(OpCodes.Stloc, copy).Emit(OpCodes.Ldloca, copy);
            }
        }

        code.LoadArguments(method);
        if (!Type.IsReference && !target.Owner.IsValueType)
        {
            code.Emit(OpCodes.Constrained, Type);
        }

        return code.Emit(target.Owner.IsValueType ? OpCodes.Call : OpCodes.Callvirt, target).Emit(OpCodes.Ret);
    }

    private static TypeRef Reachable(PlasticClass owner, ClassPlan? declaring, int flags, string name) =>
        owner
            .Planner.Resolver.Lineage(owner.Plan.Type.Self)
            .FirstOrDefault(type => type.Name == declaring?.Type.Name && owner.Finder.CanAccess(type, flags & 7))
        ?? throw owner.Plan.Site.Argument(
            Codes.BadMember,
            $"{name} is not a member that this class can use.",
            "Pass a member of this class, or a visible one of a base."
        );
}
