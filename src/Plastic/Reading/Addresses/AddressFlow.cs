using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

/// <summary>
/// Follows one address through a method, over the stack, ref locals, branches and handlers, to each instruction that
/// consumes it. The address is that of a field, taken at one instruction, or a by-ref argument of a callee.
/// </summary>
internal sealed class AddressFlow
{
    private readonly MethodDefinition _method;
    private readonly CallEffects _calls;
    private readonly Instruction? _origin;
    private readonly FieldDefinition? _field;
    private readonly int _argument;
    private readonly Dictionary<Instruction, int> _positions = [];
    private readonly FlowState?[] _states;
    private readonly SortedSet<int> _pending = [];
    private readonly SortedDictionary<int, AddressUse> _uses = [];
    private Escape? _escape;

    private AddressFlow(
        MethodDefinition method,
        CallEffects calls,
        Instruction? origin,
        FieldDefinition? field,
        int argument
    )
    {
        (_method, _calls, _origin, _field, _argument) = (method, calls, origin, field, argument);
        _states = new FlowState?[method.Body.Instructions.Count];
        foreach (var instruction in method.Body.Instructions)
        {
            _positions[instruction] = _positions.Count;
        }
    }

    public static AddressFate OfField(
        MethodDefinition method,
        Instruction ldflda,
        FieldDefinition field,
        CallEffects calls
    ) => new AddressFlow(method, calls, ldflda, field, -1).Run();

    /// <summary>The index counts this.</summary>
    public static AddressFate OfArgument(MethodDefinition method, int index, CallEffects calls) =>
        new AddressFlow(method, calls, null, null, index).Run();

    private static bool MayChangeFields(Instruction instruction) =>
        instruction.OpCode.FlowControl == FlowControl.Call
        || instruction.OpCode.Code
            is Code.Stfld
                or Code.Stobj
                or Code.Initobj
                or Code.Cpobj
                or Code.Stind_I
                or (>= Code.Stind_Ref and <= Code.Stind_R8)
                or Code.Leave
                or Code.Leave_S;

    private AddressFate Run()
    {
        var instructions = _method.Body.Instructions;
        Reach(instructions[0], new FlowState([], new HeldException[_method.Body.Variables.Count], isFresh: false));
        while (_pending.Count > 0 && _escape is null)
        {
            var position = _pending.Min;
            _pending.Remove(position);
            var (instruction, state) = (instructions[position], _states[position]!.Copy());
            ReachHandlers(position, state);
            Step(instruction, state);
            if (instruction.OpCode.Code is Code.Leave or Code.Leave_S)
            {
                state.Stack.Clear();
            }

            if (instruction.OpCode.Code == Code.Endfinally)
            {
                LeaveFinally(position, state);
            }

            foreach (
                var target in instruction.Operand switch
                {
                    Instruction one => [one],
                    Instruction[] many => many,
                    _ => [],
                }
            )
            {
                Reach(target, state);
            }

            if (
                instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw)
                && instruction.Next is not null
            )
            {
                Reach(instruction.Next, state);
            }
        }

        return new AddressFate([.. _uses.Values], _escape);
    }

    private void Reach(Instruction target, FlowState state)
    {
        var position = _positions[target];
        if (_states[position]?.Absorb(state) ?? true)
        {
            _states[position] ??= state.Copy();
            _pending.Add(position);
        }
    }

    private bool Within(int position, Instruction start, Instruction? end) =>
        position >= _positions[start] && (end is null || position < _positions[end]);

    private void ReachHandlers(int position, FlowState state)
    {
        foreach (
            var handler in _method.Body.ExceptionHandlers.Where(handler =>
                Within(position, handler.TryStart, handler.TryEnd)
            )
        )
        {
            var entry = new FlowState(
                handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter
                    ? [HeldException.Other]
                    : [],
                state.Locals,
                isFresh: false
            );
            Reach(handler.HandlerStart, entry);
            Reach(handler.FilterStart ?? handler.HandlerStart, entry);
        }
    }

    /// <summary>A leave takes the locals to its target as they were. This adds what the finally on the way has stored.</summary>
    private void LeaveFinally(int position, FlowState state)
    {
        var instructions = _method.Body.Instructions;
        var handler = _method.Body.ExceptionHandlers.First(found =>
            Within(position, found.HandlerStart, found.HandlerEnd)
        );
        var stored = new FlowState([], new HeldException[state.Locals.Length], isFresh: false);
        foreach (
            var store in instructions.Where(
                (instruction, at) => instruction.StoresLocal() && Within(at, handler.HandlerStart, handler.HandlerEnd)
            )
        )
        {
            stored.Locals[store.LocalIndex()] = state.Locals[store.LocalIndex()];
        }

        foreach (
            var leave in instructions.Where(
                (instruction, at) =>
                    instruction.OpCode.Code is Code.Leave or Code.Leave_S
                    && Within(at, handler.TryStart, handler.TryEnd)
            )
        )
        {
            if (!Within(_positions[(Instruction)leave.Operand], handler.TryStart, handler.TryEnd))
            {
                Reach((Instruction)leave.Operand, stored);
            }
        }
    }

    private void Step(Instruction instruction, FlowState state)
    {
        var operands = state.Pop(StackEffect.Pops(instruction, _method));
        var tracked = Array.Exists(operands, value => (value & HeldException.Address) != 0);
        var code = instruction.OpCode.Code;
        if (instruction == _origin)
        {
            state.Outdate();
            state.Stack.Add(HeldException.Whole);
        }
        else if (_argument >= 0 && instruction.ArgumentIndex() == _argument)
        {
            _escape ??= instruction.LoadsArgument() ? null : new Escape(instruction, "is reassigned");
            state.Stack.Add(HeldException.Whole);
        }
        else if (code == Code.Dup)
        {
            state.Stack.AddRange([operands[0], operands[0]]);
        }
        else if (instruction.StoresLocal())
        {
            Store(instruction, operands[0], state);
        }
        else if (instruction.LoadsLocal())
        {
            state.Stack.Add(
                _method.Body.Variables[instruction.LocalIndex()].VariableType.Bare().IsByReference
                    ? state.Locals[instruction.LocalIndex()]
                    : Describe(instruction) | state.Locals[instruction.LocalIndex()]
            );
        }
        else if (code == Code.Ldflda && tracked)
        {
            state.Stack.Add((operands[0] & ~HeldException.Whole) | HeldException.Part);
        }
        else
        {
            if (tracked && code != Code.Pop)
            {
                Consume(instruction, operands, state);
            }
            else if (MayChangeFields(instruction))
            {
                state.IsFresh = false;
            }

            state.Stack.AddRange(Enumerable.Repeat(Describe(instruction), StackEffect.Pushes(instruction)));
        }
    }

    private void Store(Instruction instruction, HeldException value, FlowState state)
    {
        var type = _method.Body.Variables[instruction.LocalIndex()].VariableType;

        if ((value & HeldException.Address) != 0 && !type.Bare().IsByReference)
        {
            _escape ??= new Escape(instruction, "is pinned by a fixed statement");
        }

        state.Locals[instruction.LocalIndex()] = value;
    }

    private void Consume(Instruction instruction, HeldException[] operands, FlowState state)
    {
        var position = Array.FindIndex(operands, value => (value & HeldException.Address) != 0);
        var address = operands[position];
        var code = instruction.OpCode.Code;
        var isCall = code is Code.Call or Code.Callvirt or Code.Newobj;
        var mixed = (address & HeldException.Other) != 0 && _field is not null;
        var (reads, writeBack, escape) = code switch
        {
            _ when (address & HeldException.Stale) != 0 => Escapes(
                "is kept in a ref local from one turn of a loop to the next"
            ),
            _ when mixed && (!isCall || (address & HeldException.Part) != 0) => Escapes(
                "is one of several that a conditional ref or a ref local may hold"
            ),
            _ when isCall => _calls.Of(instruction, operands, _field),
            Code.Ret => Escapes("is returned by reference"),
            _ when position > 0 || Array.FindLastIndex(operands, value => (value & HeldException.Address) != 0) > 0 =>
                Escapes("is stored"),
            Code.Ldfld or Code.Ldobj or (>= Code.Ldind_I1 and <= Code.Ldind_Ref) => (true, WriteBack.Never, null),
            Code.Stfld => (true, WriteBack.Always, null),
            Code.Initobj or Code.Stobj or Code.Stind_I or (>= Code.Stind_Ref and <= Code.Stind_R8) => (
                (address & HeldException.Part) != 0,
                WriteBack.Always,
                null
            ),
            _ => Escapes("becomes a pointer"),
        };
        _escape ??= escape;
        _uses[_positions[instruction]] = new AddressUse(
            instruction,
            reads && !state.IsFresh,
            writeBack,
            mixed ? position : -1
        );

        // After a write the conduit may answer with another value.
        state.IsFresh = writeBack == WriteBack.Never && (state.IsFresh || !mixed);

        (bool, WriteBack, Escape?) Escapes(string cause) => (false, WriteBack.Never, new Escape(instruction, cause));
    }

    /// <summary>What an instruction pushes, where that is not the address.</summary>
    private HeldException Describe(Instruction instruction)
    {
        var type = instruction.Operand switch
        {
            _ when _field is null => null,
            _ when instruction.LoadsArgument() => _method.HasThis && instruction.ArgumentIndex() == 0
                ? _method.DeclaringType
                : _method.Parameters[instruction.ArgumentIndex() - (_method.HasThis ? 1 : 0)].ParameterType,
            _ when instruction.LoadsLocal() => _method.Body.Variables[instruction.LocalIndex()].VariableType,
            FieldReference field when instruction.OpCode.Code is Code.Ldfld or Code.Ldsfld => field.FieldType,
            MethodReference call => call.ReturnType,
            TypeReference cast when instruction.OpCode.Code is Code.Castclass or Code.Isinst => cast,
            _ => null,
        };
        return type is not null && _calls.IsOwner(type, _field!)
            ? HeldException.Other | HeldException.Owner
            : HeldException.Other;
    }
}
