using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Handles;

/// <summary>Writes the <see cref="GeneratedMethodHandle"/> of a method.</summary>
internal sealed class MethodHandleCode(WovenClass woven) : HandleCode(woven)
{
    public void Add(MethodPlan plan)
    {
        var method = Woven.Methods[plan];
        var handle = AddClass(GeneratedNames.MethodHandle(method.Name, plan.Facts), typeof(GeneratedMethodHandle));
        var core = Importer.Core;
        var name = nameof(GeneratedMethodHandle.TryInvoke);
        var il = Override(handle, name, new ArrayType(core.Object), new ByReferenceType(core.Object));
        var decline = Emitter.Label();
        var instance = CastInstance(il, method.IsStatic, decline);
        var arguments = TakeArguments(il, plan, decline);

        il.Argument(2);
        LoadInstance(il, instance);
        foreach (var (argument, parameter) in arguments.Zip(plan.Facts.Parameters))
        {
            il.Op(parameter.Type.IsByRef ? OpCodes.Ldloca : OpCodes.Ldloc, argument);
        }

        il.Op(method.IsStatic ? OpCodes.Call : OpCodes.Callvirt, Woven.Own(method));
        Box(il, method.ReturnType);
        il.Op(OpCodes.Stind_Ref);
        WriteBack(il, plan, arguments);
        Finish(il, decline);
    }

    private List<VariableDefinition> TakeArguments(Emitter il, MethodPlan plan, Instruction decline)
    {
        var arguments = new List<VariableDefinition>();
        var parameters = Woven.Methods[plan].Parameters;
        il.Argument(1).Op(OpCodes.Ldlen).Op(OpCodes.Conv_I4).Int(parameters.Count).Op(OpCodes.Bne_Un, decline);
        foreach (var parameter in parameters)
        {
            var isOut = plan.Facts.Parameters[parameter.Index].RefKind == RefKind.Out;
            var test = isOut ? nameof(GeneratedMethodHandle.TakesOut) : nameof(GeneratedMethodHandle.Takes);
            il.Argument(1).Int(parameter.Index).Op(OpCodes.Ldelem_Ref);
            arguments.Add(Take(il, typeof(GeneratedMethodHandle), test, parameter.ParameterType, decline));
        }

        return arguments;
    }

    private static void WriteBack(Emitter il, MethodPlan plan, List<VariableDefinition> arguments)
    {
        for (var i = 0; i < arguments.Count; i++)
        {
            if (plan.Facts.Parameters[i].Type.IsByRef)
            {
                il.Argument(1).Int(i).Load(arguments[i]);
                Box(il, arguments[i].VariableType);
                il.Op(OpCodes.Stelem_Ref);
            }
        }
    }
}
