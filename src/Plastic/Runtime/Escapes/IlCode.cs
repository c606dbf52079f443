using System.Reflection;
using System.Reflection.Emit;

namespace Plastic.Escapes;

/// <summary>One instruction of a loaded method.</summary>
/// <param name="Offset">Where it starts.</param>
/// <param name="OpCode">Its operation.</param>
/// <param name="Operand">Its token, or the number of its variable; otherwise of no meaning.</param>
/// <param name="Targets">The offsets that it may branch to.</param>
internal sealed record IlInstruction(int Offset, OpCode OpCode, int Operand, int[] Targets);

/// <summary>Reads the instructions in the bytes of a method's body.</summary>
internal static class IlCode
{
    private const byte TwoBytePrefix = 0xFE;

    /// <summary>The operations by their byte. Those of two bytes follow from index 256.</summary>
    private static readonly OpCode[] Table = ReadTable();

    public static List<IlInstruction> Read(byte[] code)
    {
        var instructions = new List<IlInstruction>();
        var next = 0;
        while (next < code.Length)
        {
            var offset = next;
            var opCode = OpCodeAt(code, offset);
            var start = offset + opCode.Size;
            var size = OperandSize(opCode.OperandType);
            var operand = size switch
            {
                1 => code[start],
                2 => BitConverter.ToUInt16(code, start),
                4 => BitConverter.ToInt32(code, start),
                _ => 0,
            };
            next = start + size;

            int[] targets = [];
            switch (opCode.OperandType)
            {
                case OperandType.ShortInlineBrTarget:
                    targets = [next + (sbyte)operand];
                    break;
                case OperandType.InlineBrTarget:
                    targets = [next + operand];
                    break;
                case OperandType.InlineSwitch:
                    targets = SwitchTargets(code, next, operand);
                    next += operand * sizeof(int);
                    break;
            }

            instructions.Add(new IlInstruction(offset, opCode, operand, targets));
        }

        return instructions;
    }

    /// <summary>The tokens of the methods that the code calls, or takes the address of.</summary>
    public static List<int> MethodTokens(byte[] code)
    {
        var tokens = new List<int>();
        var next = 0;
        while (next < code.Length)
        {
            var opCode = OpCodeAt(code, next);
            var start = next + opCode.Size;
            next = start + OperandSize(opCode.OperandType);
            if (opCode.OperandType == OperandType.InlineMethod)
            {
                tokens.Add(BitConverter.ToInt32(code, start));
            }
            else if (opCode.OperandType == OperandType.InlineSwitch)
            {
                next += checked((int)BitConverter.ToUInt32(code, start) * sizeof(int));
            }
        }

        return tokens;
    }

    /// <summary>How many values an instruction pops. Calls and returns do not say.</summary>
    public static int Pops(OpCode opCode) =>
        opCode.StackBehaviourPop switch
        {
            StackBehaviour.Pop0 => 0,
            StackBehaviour.Pop1 or StackBehaviour.Popi or StackBehaviour.Popref => 1,
            StackBehaviour.Popi_popi_popi
            or StackBehaviour.Popref_popi_pop1
            or StackBehaviour.Popref_popi_popi
            or StackBehaviour.Popref_popi_popi8
            or StackBehaviour.Popref_popi_popr4
            or StackBehaviour.Popref_popi_popr8
            or StackBehaviour.Popref_popi_popref => 3,
            _ => 2,
        };

    private static OpCode OpCodeAt(byte[] code, int offset) =>
        code[offset] == TwoBytePrefix ? Table[256 + code[offset + 1]] : Table[code[offset]];

    private static int OperandSize(OperandType type) =>
        type switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            _ => 4,
        };

    private static int[] SwitchTargets(byte[] code, int start, int count)
    {
        var end = start + (count * sizeof(int));
        var targets = new int[count];
        for (var i = 0; i < count; i++)
        {
            targets[i] = end + BitConverter.ToInt32(code, start + (i * sizeof(int)));
        }

        return targets;
    }

    private static OpCode[] ReadTable()
    {
        var table = new OpCode[512];
        foreach (var field in typeof(OpCodes).GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            var opCode = (OpCode)field.GetValue(null)!;
            table[(opCode.Size == 2 ? 256 : 0) + (opCode.Value & 0xFF)] = opCode;
        }

        return table;
    }
}
