using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Weaving.Emit;

/// <summary>Writes instructions at the end of a method, or in the place of one of its instructions.</summary>
/// <param name="method">The method.</param>
/// <param name="shared">Where the instructions come from, if they need not be the method's own.</param>
internal sealed class Emitter(MethodDefinition method, SharedInstructions? shared = null)
{
    private static readonly OpCode[] ShortArguments =
    [
        OpCodes.Ldarg_0,
        OpCodes.Ldarg_1,
        OpCodes.Ldarg_2,
        OpCodes.Ldarg_3,
    ];
    private static readonly OpCode[] ShortLoads = [OpCodes.Ldloc_0, OpCodes.Ldloc_1, OpCodes.Ldloc_2, OpCodes.Ldloc_3];
    private static readonly OpCode[] ShortStores = [OpCodes.Stloc_0, OpCodes.Stloc_1, OpCodes.Stloc_2, OpCodes.Stloc_3];

    private Instruction? _reuse;
    private int _position = -1;

    public MethodBody Body { get; } = method.Body;

    public static Instruction Label() => Instruction.Create(OpCodes.Nop);

    public static Instruction Create(OpCode code, object? operand)
    {
        var instruction = Label();
        instruction.OpCode = code;
        instruction.Operand = operand;
        return instruction;
    }

    /// <summary>
    /// Writes in the place of an instruction. That object becomes the first new instruction, so branches, handlers
    /// and sequence points that lead to it stay right. The method must have no short branches.
    /// </summary>
    public static Emitter Replacing(MethodDefinition method, Instruction instruction)
    {
        instruction.OpCode = OpCodes.Nop;
        instruction.Operand = null;
        return new Emitter(method)
        {
            _reuse = instruction,
            _position = method.Body.Instructions.IndexOf(instruction) + 1,
        };
    }

    /// <summary>
    /// Writes after an instruction, or at the start if that is null. Branches to the next instruction skip the new
    /// code.
    /// </summary>
    public static Emitter After(MethodDefinition method, Instruction? instruction) =>
        new(method) { _position = instruction is null ? 0 : method.Body.Instructions.IndexOf(instruction) + 1 };

    /// <summary>The instruction written last.</summary>
    public Instruction Last { get; private set; } = null!;

    public Emitter Op(OpCode code, object? operand = null)
    {
        if (_reuse is null)
        {
            return Mark(shared?.Get(code, operand) ?? Create(code, operand));
        }

        _reuse.OpCode = code;
        _reuse.Operand = operand;
        Last = _reuse;
        _reuse = null;
        return this;
    }

    public Emitter Mark(Instruction label)
    {
        Last = label;
        _reuse = null;
        if (_position < 0)
        {
            Body.Instructions.Add(label);
        }
        else
        {
            Body.Instructions.Insert(_position++, label);
        }

        return this;
    }

    public Emitter This() => Op(OpCodes.Ldarg_0);

    /// <summary>Pushes a parameter. The index does not count <c>this</c>.</summary>
    public Emitter Argument(int index)
    {
        var slot = method.HasThis ? index + 1 : index;
        if (slot < ShortArguments.Length)
        {
            return Op(ShortArguments[slot]);
        }

        return Op(slot <= byte.MaxValue ? OpCodes.Ldarg_S : OpCodes.Ldarg, method.Parameters[index]);
    }

    /// <summary>Pushes <c>this</c>, if there is one, and every argument.</summary>
    public Emitter AllArguments()
    {
        for (var i = method.HasThis ? -1 : 0; i < method.Parameters.Count; i++)
        {
            Argument(i);
        }

        return this;
    }

    public VariableDefinition Local(TypeReference type)
    {
        Body.Variables.Add(new VariableDefinition(type));
        Body.InitLocals = true;
        return Body.Variables[^1];
    }

    public Emitter Load(VariableDefinition local) =>
        local.Index < 4 ? Op(ShortLoads[local.Index]) : Op(OpCodes.Ldloc, local);

    public Emitter Store(VariableDefinition local) =>
        local.Index < 4 ? Op(ShortStores[local.Index]) : Op(OpCodes.Stloc, local);

    public Emitter Int(int value) => Op(OpCodes.Ldc_I4, value);

    public Emitter Call(MethodReference target) => Op(OpCodes.Call, target);

    public Emitter CallVirtual(MethodReference target) => Op(OpCodes.Callvirt, target);

    public Emitter TypeOf(TypeReference type, Importer importer) =>
        Op(OpCodes.Ldtoken, type).Call(importer.Method(typeof(Type), nameof(Type.GetTypeFromHandle)));

    public void Return() => Op(OpCodes.Ret);

    /// <summary>
    /// Runs <paramref name="observe"/> when an exception leaves the guarded code, without catching it. It runs before
    /// the filter of any caller.
    /// </summary>
    public void TryObserve(Action guarded, Action observe)
    {
        var handler = new ExceptionHandler(ExceptionHandlerType.Filter)
        {
            TryStart = Label(),
            FilterStart = Label(),
            HandlerStart = Label(),
            HandlerEnd = Label(),
        };
        handler.TryEnd = handler.FilterStart;
        Mark(handler.TryStart);
        guarded();
        Op(OpCodes.Leave, handler.HandlerEnd).Mark(handler.FilterStart).Op(OpCodes.Pop);
        observe();
        Int(0).Op(OpCodes.Endfilter);

        // The filter always declines, so this handler never runs.
        Mark(handler.HandlerStart).Op(OpCodes.Pop).Op(OpCodes.Rethrow);
        Mark(handler.HandlerEnd);
        Body.ExceptionHandlers.Add(handler);
    }

    /// <summary>Writes a try and its finally. Both parts must start and end with an empty stack.</summary>
    public void TryFinally(Action guarded, Action always) => Try(ExceptionHandlerType.Finally, guarded, always);

    /// <summary>
    /// As <see cref="TryFinally"/>, but faster: the JIT makes a call of a long finally. The code is written twice, as a
    /// fault handler and after it.
    /// </summary>
    public void TryAlways(Action guarded, Action always)
    {
        Try(ExceptionHandlerType.Fault, guarded, always);
        always();
    }

    private void Try(ExceptionHandlerType kind, Action guarded, Action always)
    {
        var handler = new ExceptionHandler(kind)
        {
            TryStart = Label(),
            HandlerStart = Label(),
            HandlerEnd = Label(),
        };
        handler.TryEnd = handler.HandlerStart;
        Mark(handler.TryStart);
        guarded();
        Op(OpCodes.Leave, handler.HandlerEnd).Mark(handler.HandlerStart);
        always();
        Op(OpCodes.Endfinally).Mark(handler.HandlerEnd);
        Body.ExceptionHandlers.Add(handler);
    }
}
