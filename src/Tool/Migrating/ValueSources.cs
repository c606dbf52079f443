using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Tool.Migrating;

/// <summary>
/// Follows a method from top to bottom, and knows which instruction made each value on the stack. A value that depends
/// on a branch, or comes from a local that is assigned twice, has no known source.
/// </summary>
internal sealed class ValueSources(MethodDefinition method)
{
    private readonly List<Instruction?> _stack = [];
    private readonly Dictionary<int, Instruction?> _locals = [];
    private readonly HashSet<Instruction> _branchTargets =
    [
        .. method.Body.Instructions.Select(instruction => instruction.Operand).OfType<Instruction>(),
    ];

    /// <summary>The source of the value that many places below the top of the stack; null if it is not known.</summary>
    public Instruction? Peek(int depth) => _stack.ElementAtOrDefault(_stack.Count - 1 - depth);

    public void Run(Instruction instruction)
    {
        var top = Peek(0);
        var popped = Math.Min(PopCount(instruction), _stack.Count);
        _stack.RemoveRange(_stack.Count - popped, popped);
        if (instruction.OpCode.Code == Code.Dup)
        {
            _stack.AddRange([top, top]);
        }
        else if (StoredLocal(instruction) is { } stored)
        {
            _locals[stored] = _locals.ContainsKey(stored) ? null : top;
        }
        else if (LoadedLocal(instruction) is { } loaded)
        {
            _stack.Add(_locals.GetValueOrDefault(loaded));
        }
        else if (Pushes(instruction))
        {
            _stack.Add(instruction);
        }

        if (_branchTargets.Contains(instruction.Next))
        {
            _stack.Clear();
        }
    }

    private static int? StoredLocal(Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Code.Stloc_0 and <= Code.Stloc_3 => instruction.OpCode.Code - Code.Stloc_0,
            Code.Stloc_S or Code.Stloc => ((VariableDefinition)instruction.Operand).Index,
            _ => null,
        };

    private static int? LoadedLocal(Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Code.Ldloc_0 and <= Code.Ldloc_3 => instruction.OpCode.Code - Code.Ldloc_0,
            Code.Ldloc_S or Code.Ldloc => ((VariableDefinition)instruction.Operand).Index,
            _ => null,
        };

    private static bool Pushes(Instruction instruction) =>
        instruction.OpCode.StackBehaviourPush switch
        {
            StackBehaviour.Push0 => false,
            StackBehaviour.Varpush => ((IMethodSignature)instruction.Operand).ReturnType.GetElementType().MetadataType
                != MetadataType.Void,
            _ => true,
        };

    private static int PopCount(Instruction instruction)
    {
        if (instruction is { OpCode.StackBehaviourPop: StackBehaviour.Varpop, Operand: IMethodSignature called })
        {
            var hasReceiver = called.HasThis && instruction.OpCode.Code != Code.Newobj;
            return called.Parameters.Count + (hasReceiver ? 1 : 0);
        }

        // A behaviour's name has one part for each value that it takes, as in Popref_popi_popref.
        var behaviour = instruction.OpCode.StackBehaviourPop;
        return behaviour == StackBehaviour.Pop0 ? 0 : behaviour.ToString().Split('_').Length;
    }
}
