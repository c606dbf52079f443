using Mono.Cecil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;

namespace Plastic.Weaving.Handles;

/// <summary>
/// Writes the code behind each handle that a worker took. What gets no code here is left to reflection.
/// <code>
/// static object $storage__count() => new $Handle();
/// sealed class $Handle : GeneratedFieldHandle {
///     override bool TrySet(object instance, object value) {
///         if (instance is not Cart cart || !Takes(value, out int typed)) return false;
///         cart._count = typed;
///         return true;
///     }
/// }
/// </code>
/// </summary>
internal sealed class HandlePass(WovenClass woven, TypeResolver resolver)
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven => new HandlePass(woven, weave.Resolver).AddAll());

    private void AddAll()
    {
        // Reflection cannot reach a static member of a generic class either, and the handle says so.
        bool IsReachable(bool isStatic) => !isStatic || !woven.Type.HasGenericParameters;

        foreach (var plan in woven.Plan.Fields.Where(plan => plan.HasHandle || plan.HasRawHandle))
        {
            if (IsReachable(plan.Facts.IsStatic) && !plan.Facts.IsConstant && CanBox(plan.Facts.Type))
            {
                new FieldHandleCode(woven).Add(plan);
            }
        }

        foreach (var plan in woven.Plan.Methods.Where(plan => plan.HasHandle))
        {
            if (IsReachable(plan.Facts.IsStatic) && CanCall(plan))
            {
                new MethodHandleCode(woven).Add(plan);
            }
        }
    }

    private bool CanBox(TypeRef type)
    {
        var value = type.IsByRef ? type.Element : type;
        if (value.Kind == TypeKind.ClassParameter)
        {
            return !woven.Type.GenericParameters[value.Number].AllowByRefLikeConstraint;
        }

        return !value.IsPointer && !resolver.IsRefStruct(value);
    }

    private bool CanCall(MethodPlan plan)
    {
        var method = woven.Methods[plan];
        var isOrdinary =
            !method.HasGenericParameters
            && method.CallingConvention == MethodCallingConvention.Default
            && !Describer.Has(method, "UnmanagedCallersOnlyAttribute");

        // Two overloads have the same text if their types differ only in their assemblies or modifiers.
        var name = GeneratedNames.MethodHandle(plan.Facts.Name, plan.Facts);
        var overloads = woven.Plan.Methods.Where(other => other != plan && other.Facts.Name == plan.Facts.Name);
        var isAmbiguous = overloads.Any(other => GeneratedNames.MethodHandle(other.Facts.Name, other.Facts) == name);
        return isOrdinary && !isAmbiguous && plan.Facts.ParameterTypes.Append(plan.Facts.ReturnType).All(CanBox);
    }
}
