using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

/// <summary>How many values an instruction pops and pushes.</summary>
internal static class StackEffect
{
    public static int Pops(Instruction instruction, MethodDefinition method) =>
        instruction.OpCode.StackBehaviourPop switch
        {
            StackBehaviour.Pop0 or StackBehaviour.PopAll => 0,
            StackBehaviour.Pop1 or StackBehaviour.Popi or StackBehaviour.Popref => 1,
            StackBehaviour.Varpop when instruction.Operand is IMethodSignature call => call.Parameters.Count
                + (call.HasThis && !call.ExplicitThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0)
                + (instruction.OpCode.Code == Code.Calli ? 1 : 0),
            StackBehaviour.Varpop => method.ReturnType.IsVoid() ? 0 : 1,
            StackBehaviour.Popi_popi_popi
            or (>= StackBehaviour.Popref_popi_popi and <= StackBehaviour.Popref_popi_popref) => 3,
            _ => 2,
        };

    public static int Pushes(Instruction instruction) =>
        instruction.OpCode.StackBehaviourPush switch
        {
            StackBehaviour.Push0 => 0,
            StackBehaviour.Push1_push1 => 2,
            StackBehaviour.Varpush => ((IMethodSignature)instruction.Operand).ReturnType.IsVoid() ? 0 : 1,
            _ => 1,
        };
}
