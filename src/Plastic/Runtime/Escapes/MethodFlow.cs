using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Plastic.Escapes;

/// <summary>
/// Follows the invocation through one method. A variable that may ever hold the invocation is taken to hold it always,
/// so the method is read again until nothing new is learned.
/// </summary>
[RequiresUnreferencedCode(EscapeProof.ReadsCode)]
internal sealed class MethodFlow
{
    /// <summary>Added to a local's number, so that it is no argument's number and no field's token.</summary>
    private const int Locals = 0x10000;

    private readonly EscapeProof _proof;
    private readonly MethodInfo _method;
    private readonly bool _isAwaited;

    /// <summary>
    /// The class that holds the variables of an async method. They last until its task ends, which is safe only if that
    /// task ends the advice. Otherwise this is null, and its fields are as any others.
    /// </summary>
    private readonly Type? _stateMachine;

    private readonly Dictionary<int, Tracked> _variables = [];
    private readonly Dictionary<int, Tracked[]> _stacksAtTargets = [];
    private readonly List<Tracked> _stack = [];
    private Tracked _result = Tracked.Other;
    private bool _hasLearned;

    public MethodFlow(EscapeProof proof, MethodInfo method, Tracked[] arguments, bool isAwaited)
    {
        _proof = proof;
        _method = method;
        _isAwaited = isAwaited && method.ReturnType == typeof(ValueTask);
        _stateMachine = _isAwaited ? method.GetCustomAttribute<AsyncStateMachineAttribute>()?.StateMachineType : null;
        for (var i = 0; i < arguments.Length; i++)
        {
            _variables[i] = arguments[i];
        }
    }

    /// <summary>The flow of a state machine's steps, which starts with the fields that its method has set.</summary>
    private MethodFlow(MethodFlow starter, Type stateMachine)
    {
        _proof = starter._proof;
        _method = stateMachine.GetMethod("MoveNext", BindingFlags.Instance | BindingFlags.NonPublic)!;
        _stateMachine = stateMachine;
        _variables = starter._variables.Where(variable => variable.Key >= 2 * Locals).ToDictionary();
    }

    /// <summary>Returns what the method returns.</summary>
    public Tracked Follow()
    {
        ReadUntilSettled();
        if (_stateMachine is not null && !_proof.HasFailed)
        {
            new MethodFlow(this, _stateMachine).ReadUntilSettled();
        }

        return _result;
    }

    /// <summary>The key of the argument or local that an instruction such as <c>ldloc.2</c> names.</summary>
    private static int VariableOf(IlInstruction instruction)
    {
        var name = instruction.OpCode.Name!;
        var number = instruction.OpCode.OperandType == OperandType.InlineNone ? name[^1] - '0' : instruction.Operand;
        return name.Contains("loc", StringComparison.Ordinal) ? Locals + number : number;
    }

    /// <summary>The value of a read-only field of an object that is known.</summary>
    private static Tracked ReadField(FieldInfo field, object owner)
    {
        // Reading a field by reflection would run its class's static constructor before its time.
        var isFixed = field is { IsInitOnly: true, FieldType.IsValueType: false, DeclaringType.TypeInitializer: null };
        return isFixed ? Tracked.Exactly(field.GetValue(owner)) : Tracked.Other;
    }

    private void ReadUntilSettled()
    {
        if (_method.GetMethodBody() is not { } body)
        {
            _proof.Fail();
            return;
        }

        foreach (var clause in body.ExceptionHandlingClauses)
        {
            if (clause.Flags == ExceptionHandlingClauseOptions.Filter)
            {
                _stacksAtTargets[clause.FilterOffset] = [Tracked.Other];
            }

            if (clause.Flags is ExceptionHandlingClauseOptions.Clause or ExceptionHandlingClauseOptions.Filter)
            {
                _stacksAtTargets[clause.HandlerOffset] = [Tracked.Other];
            }
        }

        var code = IlCode.Read(body.GetILAsByteArray()!);
        do
        {
            _hasLearned = false;
            ReadOnce(code);
        } while (_hasLearned && !_proof.HasFailed);
    }

    private void ReadOnce(List<IlInstruction> code)
    {
        var fallsThrough = false;
        for (var i = 0; i < code.Count && !_proof.HasFailed; i++)
        {
            var instruction = code[i];
            Arrive(instruction.Offset, fallsThrough);
            Step(instruction, isReturned: i + 1 < code.Count && code[i + 1].OpCode == OpCodes.Ret);
            foreach (var target in instruction.Targets)
            {
                _hasLearned |= MergeStackInto(target) && target <= instruction.Offset;
            }

            fallsThrough =
                instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);
        }
    }

    /// <summary>Makes the stack what it may be at an instruction, by whichever way that is reached.</summary>
    private void Arrive(int offset, bool fallsThrough)
    {
        if (!fallsThrough)
        {
            _stack.Clear();
        }

        if (_stacksAtTargets.TryGetValue(offset, out var merged))
        {
            if (fallsThrough)
            {
                MergeStackInto(offset);
            }

            _stack.Clear();
            _stack.AddRange(merged);
        }
    }

    /// <summary>Returns whether that changed what is known of the stack at the target.</summary>
    private bool MergeStackInto(int target)
    {
        if (!_stacksAtTargets.TryGetValue(target, out var merged))
        {
            _stacksAtTargets[target] = [.. _stack];
            return _stack.Count > 0;
        }

        var isChanged = false;
        for (var i = 0; i < merged.Length; i++)
        {
            var joined = merged[i].Join(_stack[i]);
            isChanged |= joined != merged[i];
            merged[i] = joined;
        }

        return isChanged;
    }

    private void Step(IlInstruction instruction, bool isReturned)
    {
        var opCode = instruction.OpCode;
        switch (opCode.Name!.Split('.')[0])
        {
            case "ldarg" or "ldloc":
                _stack.Add(Load(VariableOf(instruction)));
                break;
            case "starg" or "stloc":
                Store(VariableOf(instruction), Pop());
                break;
            case "ldarga" or "ldloca":
                _stack.Add(AddressOf(VariableOf(instruction)));
                break;
            case "ldfld" or "ldflda" or "stfld":
                UseField(opCode, ResolveField(instruction.Operand));
                break;
            case "call" or "callvirt" or "newobj":
                Call(opCode, ResolveMethod(instruction.Operand), isReturned);
                break;
            case "calli" or "jmp":
                _proof.Fail();
                break;
            case "dup":
                _stack.Add(_stack[^1]);
                break;
            case "castclass" or "isinst" or "box":
                break;
            case "leave":
                _stack.Clear();
                break;
            case "ret":
                _result = _stack.Count == 0 ? _result : _result.Join(Pop());
                break;
            case "pop" or "brtrue" or "brfalse" or "beq" or "bne" or "ceq" or "cgt":
                Compute(opCode, mayTakeCall: true);
                break;
            default:
                Compute(opCode, mayTakeCall: false);
                break;
        }
    }

    private void Compute(OpCode opCode, bool mayTakeCall)
    {
        for (var i = IlCode.Pops(opCode); i > 0; i--)
        {
            if (Pop().IsCall && !mayTakeCall)
            {
                _proof.Fail();
            }
        }

        if (opCode.StackBehaviourPush != StackBehaviour.Push0)
        {
            _stack.Add(Tracked.Other);
        }
    }

    private void Call(OpCode opCode, MethodBase called, bool isReturned)
    {
        var hasReceiver = !called.IsStatic && opCode != OpCodes.Newobj;
        var arguments = new Tracked[called.GetParameters().Length + (hasReceiver ? 1 : 0)];
        var isGivenCall = false;
        for (var i = arguments.Length - 1; i >= 0; i--)
        {
            arguments[i] = Pop();
            isGivenCall |= arguments[i].IsCall;
        }

        var method = called as MethodInfo;
        var result = Tracked.Other;
        if (called.CallingConvention.HasFlag(CallingConventions.VarArgs) || (isGivenCall && method is null))
        {
            _proof.Fail();
        }
        else if (isGivenCall)
        {
            result = _proof.Call(method!, opCode == OpCodes.Callvirt, arguments, _isAwaited && isReturned);
        }

        if (opCode == OpCodes.Newobj || (method is not null && method.ReturnType != typeof(void)))
        {
            _stack.Add(result);
        }
    }

    private void UseField(OpCode opCode, FieldInfo field)
    {
        var stored = opCode == OpCodes.Stfld ? Pop() : null;
        var owner = Pop();
        var isVariable = _stateMachine?.HasSameMetadataDefinitionAs(field.DeclaringType!) == true;
        if (stored is not null && isVariable)
        {
            Store(field.MetadataToken, stored);
        }
        else if (
            stored is { IsCall: true }
            || (owner.IsCall && (opCode != OpCodes.Ldfld || owner.View?.IsSealed != true))
        )
        {
            _proof.Fail();
        }
        else if (opCode == OpCodes.Ldflda)
        {
            _stack.Add(isVariable ? AddressOf(field.MetadataToken) : Tracked.Other);
        }
        else if (opCode == OpCodes.Ldfld)
        {
            _stack.Add(isVariable ? Load(field.MetadataToken) : FieldOf(owner, field));
        }
    }

    private Tracked FieldOf(Tracked owner, FieldInfo field)
    {
        if (owner.IsCall)
        {
            // A view has no state but the invocation. Any other field might lead to it in a way that is not followed.
            return field.FieldType == typeof(IMethodInvocation) ? Tracked.Call : _proof.Fail();
        }

        return owner.Known is { } known ? ReadField(field, known) : Tracked.Other;
    }

    private Tracked Load(int variable) => _variables.GetValueOrDefault(variable) ?? Tracked.Other;

    private void Store(int variable, Tracked value)
    {
        var before = _variables.GetValueOrDefault(variable);
        var after = before?.Join(value) ?? value;
        _variables[variable] = after;
        _hasLearned |= after != (before ?? Tracked.Other);
    }

    /// <summary>Through its address, a variable may be read or set in any way.</summary>
    private Tracked AddressOf(int variable)
    {
        Store(variable, Tracked.Other);
        return Load(variable).IsCall ? _proof.Fail() : Tracked.Other;
    }

    private Tracked Pop()
    {
        var top = _stack[^1];
        _stack.RemoveAt(_stack.Count - 1);
        return top;
    }

    private FieldInfo ResolveField(int token) =>
        _method.Module.ResolveField(
            token,
            _method.DeclaringType?.GetGenericArguments(),
            _method.GetGenericArguments()
        )!;

    private MethodBase ResolveMethod(int token) =>
        _method.Module.ResolveMethod(
            token,
            _method.DeclaringType?.GetGenericArguments(),
            _method.GetGenericArguments()
        )!;
}
