using Mono.Cecil.Cil;

namespace Plastic.Weaving.Emit;

/// <summary>
/// Lets equal instructions be one object. Cecil keeps every instruction until it writes, and advice adds some forty
/// for each method. A shared instruction has no offset or neighbours of its own, so only code that has no symbols,
/// and that nothing edits afterwards, may use these.
/// </summary>
internal sealed class SharedInstructions
{
    private readonly Dictionary<object, Instruction> _byOperand = new(ReferenceEqualityComparer.Instance);
    private readonly Instruction?[] _withoutOperand = new Instruction?[(int)Code.Readonly + 1];

    public Instruction Get(OpCode code, object? operand)
    {
        if (operand is null)
        {
            return _withoutOperand[(int)code.Code] ??= Instruction.Create(code);
        }

        // A branch is written relative to its own offset.
        if (operand is Instruction or Instruction[])
        {
            return Emitter.Create(code, operand);
        }

        if (!_byOperand.TryGetValue(operand, out var instruction) || instruction.OpCode != code)
        {
            instruction = Emitter.Create(code, operand);
            _byOperand[operand] = instruction;
        }

        return instruction;
    }
}
