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
    private readonly int _argument;
    private readonly ControlFlow _control;
    private readonly FlowState?[] _states;
    private readonly SortedSet<int> _pending = [];
    private readonly SortedDictionary<int, AddressUse> _uses = [];
    private Escape? _escape;

    private AddressFlow(MethodDefinition method, CallEffects calls, Instruction? origin, int argument)
    {
        _method = method;
        _calls = calls;
        _origin = origin;
        _argument = argument;
        _control = new ControlFlow(method);
        _states = new FlowState?[method.Body.Instructions.Count];
    }

    public static AddressFate OfField(MethodDefinition method, Instruction ldflda, CallEffects calls) =>
        new AddressFlow(method, calls, ldflda, -1).Run();

    /// <summary>The index counts <c>this</c>.</summary>
    public static AddressFate OfArgument(MethodDefinition method, int index, CallEffects calls) =>
        new AddressFlow(method, calls, null, index).Run();

    private static bool IsAddress(Content value) => (value & Content.Address) != 0;

    private static bool StoresIndirectly(Code code) =>
        code is Code.Initobj or Code.Stobj or Code.Stind_I or (>= Code.Stind_Ref and <= Code.Stind_R8);

    private static bool LoadsIndirectly(Code code) =>
        code is Code.Ldfld or Code.Ldobj or (>= Code.Ldind_I1 and <= Code.Ldind_Ref);

    /// <summary>
    /// Whether the field may have another value afterwards. A static field may run a static constructor.
    /// </summary>
    private static bool MayChangeFields(Instruction instruction)
    {
        var code = instruction.OpCode.Code;
        return instruction.OpCode.FlowControl == FlowControl.Call
            || code is Code.Stfld or Code.Cpobj or Code.Volatile or Code.Ldsfld or Code.Ldsflda or Code.Stsfld
            || StoresIndirectly(code)
            || ControlFlow.IsLeave(instruction);
    }

    private AddressFate Run()
    {
        var instructions = _method.Body.Instructions;
        Reach(instructions[0], new FlowState([], new Content[_method.Body.Variables.Count], isFresh: false));
        while (_pending.Count > 0)
        {
            var position = _pending.Min;
            _pending.Remove(position);
            var state = _states[position]!.Copy();
            ReachHandlers(instructions[position], state);
            Step(instructions[position], state);
            ReachSuccessors(instructions[position], state);
        }

        return new AddressFate([.. _uses.Values], _escape);
    }

    private void Reach(Instruction target, FlowState state)
    {
        var position = _control.PositionOf(target);
        if (_states[position] is not { } known)
        {
            _states[position] = state.Copy();
            _pending.Add(position);
        }
        else if (known.Absorb(state))
        {
            _pending.Add(position);
        }
    }

    private void ReachSuccessors(Instruction instruction, FlowState state)
    {
        if (ControlFlow.IsLeave(instruction))
        {
            state.Stack.Clear();
        }

        if (instruction.OpCode.Code == Code.Endfinally)
        {
            LeaveFinally(instruction, state);
        }

        if (ControlFlow.FallsThrough(instruction))
        {
            Reach(instruction.Next, state);
        }

        foreach (var target in instruction.BranchTargets())
        {
            // A loop may be waiting for another thread to change the field, so each turn reads it again.
            var isLoop = _control.PositionOf(target) <= _control.PositionOf(instruction);
            Reach(target, new FlowState(state.Stack, state.Locals, state.IsFresh && !isLoop));
        }
    }

    private void ReachHandlers(Instruction instruction, FlowState state)
    {
        foreach (var handler in _method.Body.ExceptionHandlers)
        {
            if (_control.IsInTry(instruction, handler))
            {
                var getsException = handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter;
                var entry = new FlowState(getsException ? [Content.Other] : [], state.Locals, isFresh: false);
                Reach(handler.HandlerStart, entry);
                Reach(handler.FilterStart ?? handler.HandlerStart, entry);
            }
        }
    }

    /// <summary>
    /// A leave takes the locals to its target as they were. This adds what the finally on the way stored.
    /// </summary>
    private void LeaveFinally(Instruction end, FlowState state)
    {
        var instructions = _method.Body.Instructions;
        var handler = _method.Body.ExceptionHandlers.First(found => _control.IsInHandler(end, found));
        var stored = new FlowState([], new Content[state.Locals.Length], isFresh: false);
        foreach (var store in instructions.Where(found => found.StoresLocal() && _control.IsInHandler(found, handler)))
        {
            stored.Locals[store.LocalIndex()] = state.Locals[store.LocalIndex()];
        }

        var targets = instructions
            .Where(found => ControlFlow.IsLeave(found) && _control.IsInTry(found, handler))
            .Select(leave => (Instruction)leave.Operand);
        foreach (var target in targets.Where(target => !_control.IsInTry(target, handler)))
        {
            Reach(target, stored);
        }
    }

    private void Step(Instruction instruction, FlowState state)
    {
        var operands = state.Pop(StackEffect.Pops(instruction, _method));
        var takesAddress = Array.Exists(operands, IsAddress);
        var code = instruction.OpCode.Code;
        if (instruction == _origin)
        {
            state.Outdate();
            state.Stack.Add(Content.Whole);
        }
        else if (_argument >= 0 && instruction.ArgumentIndex() == _argument)
        {
            UseArgument(instruction, state);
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
            var content = state.Locals[instruction.LocalIndex()];
            state.Stack.Add(IsRefLocal(instruction) ? content : Content.Other);
        }
        else if (code == Code.Ldflda && takesAddress)
        {
            state.Stack.Add((operands[0] & ~Content.Whole) | Content.Part);
        }
        else
        {
            if (takesAddress && code != Code.Pop)
            {
                Consume(instruction, operands, state);
            }
            else if (MayChangeFields(instruction))
            {
                state.IsFresh = false;
            }

            state.Stack.AddRange(Enumerable.Repeat(Content.Other, StackEffect.Pushes(instruction)));
        }
    }

    private bool IsRefLocal(Instruction access) =>
        _method.Body.Variables[access.LocalIndex()].VariableType.Bare().IsByReference;

    private void UseArgument(Instruction access, FlowState state)
    {
        if (!access.LoadsArgument())
        {
            Note(new Escape(access, "is reassigned"));
        }

        state.Stack.AddRange(Enumerable.Repeat(Content.Whole, StackEffect.Pushes(access)));
    }

    private void Store(Instruction store, Content value, FlowState state)
    {
        if (IsAddress(value) && !IsRefLocal(store))
        {
            Note(new Escape(store, "is pinned by a fixed statement"));
        }

        state.Locals[store.LocalIndex()] = value;
    }

    /// <summary>Keeps the first escape, unless a later one shows that threads share the location.</summary>
    private void Note(Escape? escape)
    {
        if (_escape is null || (escape?.NeedsSharing == true && !_escape.NeedsSharing))
        {
            _escape = escape;
        }
    }

    private void Consume(Instruction instruction, Content[] operands, FlowState state)
    {
        var position = Array.FindIndex(operands, IsAddress);
        var isMixed = (operands[position] & Content.Other) != 0;
        var use = Judge(instruction, operands, position);
        Note(use.Escape);
        _uses[_control.PositionOf(instruction)] = use with
        {
            Loads = use.Loads && !state.IsFresh,
            MixedArgument = isMixed ? position : -1,
        };

        // After a write the conduit may answer with another value.
        state.IsFresh = use is { WriteBack: WriteBack.Never, NeedsLoan: false } && (state.IsFresh || !isMixed);
    }

    /// <param name="instruction">The instruction that consumes the address.</param>
    /// <param name="operands">What it pops.</param>
    /// <param name="position">The first operand that may be the address.</param>
    private AddressUse Judge(Instruction instruction, Content[] operands, int position)
    {
        var address = operands[position];
        var code = instruction.OpCode.Code;
        var isCall = code is Code.Call or Code.Callvirt or Code.Newobj;
        var isPart = (address & Content.Part) != 0;
        if ((address & Content.Stale) != 0)
        {
            return AddressUse.Escaping(instruction, "is kept in a ref local from one turn of a loop to the next");
        }

        var isOneOfSeveral = _origin is not null && (address & Content.Other) != 0;
        if (isOneOfSeveral && (!isCall || isPart))
        {
            return AddressUse.Escaping(instruction, "is one of several that a conditional ref or a ref local may hold");
        }

        if (isCall)
        {
            return _calls.Of(instruction, operands);
        }

        var isValue = Array.FindLastIndex(operands, IsAddress) > 0;
        return code switch
        {
            Code.Ret => AddressUse.Escaping(instruction, "is returned by reference"),
            _ when isValue => AddressUse.Escaping(instruction, "is stored"),
            Code.Stfld => new AddressUse(instruction, Loads: true, WriteBack.Always),
            _ when StoresIndirectly(code) => new AddressUse(instruction, Loads: isPart, WriteBack.Always),
            _ when LoadsIndirectly(code) => new AddressUse(instruction, Loads: true, WriteBack.Never),
            _ => AddressUse.Escaping(instruction, "becomes a pointer"),
        };
    }
}
