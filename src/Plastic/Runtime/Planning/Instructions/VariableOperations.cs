using System.Reflection.Emit;
using Plastic.Model;

namespace Plastic.Planning.Instructions;

/// <summary>The operations on arguments and local variables.</summary>
internal sealed class VariableOperations(CodeFrame frame)
{
    public void LoadArguments()
    {
        for (var index = 0; index < frame.Method.Parameters.Length; index++)
        {
            LoadArgument(index);
        }
    }

    public void LoadArgument(int index)
    {
        frame.Stack.Push(Parameter(index).Type);
        frame.Code.Emit(OpCodes.Ldarg, index);
    }

    public void StoreArgument(int index)
    {
        var parameter = Parameter(index);
        if (parameter.RefKind == RefKind.None)
        {
            frame.Stack.Take([parameter.Type]);
            frame.Code.Emit(OpCodes.Starg, index);
            return;
        }

        if (parameter.RefKind == RefKind.In)
        {
            throw frame.Refuse("an in argument cannot be written");
        }

        var type = parameter.Type.Element;
        var value = new LocalVariable(frame.Code.AddLocal(type), -1, type);
        Store(value);
        frame.Code.Emit(OpCodes.Ldarg, index).Emit(OpCodes.Ldloc, value.Index).Emit(OpCodes.Stobj, type);
    }

    public void Store(LocalVariable variable)
    {
        frame.Stack.Take([variable.Type]);
        frame.Code.Emit(OpCodes.Stloc, variable.Index);
    }

    public void Declare(TypeRef type, Action<LocalVariable> build)
    {
        var variable = new LocalVariable(frame.Code.AddLocal(type), frame.Variables.Count, type);
        frame.Code.Emit(OpCodes.Ldloca, variable.Index).Emit(OpCodes.Initobj, type);
        frame.Variables.Add(variable);
        build(variable);
        frame.Variables.Remove(variable);
    }

    public LocalVariable InScope(LocalVariable variable)
    {
        if (!frame.Variables.Contains(variable))
        {
            throw frame.Refuse("the variable is used outside its callback");
        }

        return variable;
    }

    private ParameterFacts Parameter(int index)
    {
        if (index < 0 || index >= frame.Method.Parameters.Length)
        {
            throw frame.Refuse($"the method has no argument {index}");
        }

        return frame.Method.Parameters[index];
    }
}
