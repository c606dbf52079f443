using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>
/// Finds where a method that is given an address depends on what other threads do to it, or they on its writes.
/// </summary>
internal sealed class ThreadHazards(CodeIndex index)
{
    private const int MaxDepth = 4;

    private readonly Dictionary<(MethodDefinition, int), Synchronisation> _effects = [];
    private readonly Dictionary<(MethodDefinition, int), bool> _notifiers = [];

    /// <summary>Whether a loop of the borrower waits for the value to change.</summary>
    public bool Polls(Borrower borrower)
    {
        var uses = borrower.Fate!.Uses;
        foreach (var loop in new ControlFlow(borrower.Method).Loops())
        {
            var inside = uses.Where(use => loop.Contains(use.Consumer)).ToList();
            var waits = !borrower.IsReceiver && loop.Any(Waits);
            if (waits && inside.Exists(use => use.Loads))
            {
                return true;
            }

            var endsByItself = inside.Exists(use => use.WriteBack >= WriteBack.Likely) || loop.Any(CountsTurns);
            if (!endsByItself && inside.Exists(use => EndsLoop(use.Consumer, loop)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the borrower locks or waits anywhere.</summary>
    public bool Synchronises(Borrower borrower) =>
        borrower.Method.IsSynchronized
        || borrower.Method.Body.Instructions.Any(found => EffectOf(found, MaxDepth) != Synchronisation.None);

    /// <summary>
    /// Why a copy that is read before the borrower and written after it would go wrong; null if it would not.
    /// </summary>
    public string? Of(Borrower borrower)
    {
        if (Polls(borrower))
        {
            return "polls it";
        }

        if (borrower.Kind == RefKind.Ref && IsUsedUnderLock(borrower))
        {
            return "uses it under a lock";
        }

        var afterWait = Steps(borrower).SkipWhile(step => !Waits(step.Instruction));
        if (IsLikelySignal(borrower) && afterWait.Any(step => step.Use is { Loads: true }))
        {
            return "reads it after waiting";
        }

        return AfterWrite(borrower).Any(Waits) ? "writes it and then waits" : null;
    }

    /// <summary>Why other threads may expect a write before the borrower returns; null if nothing suggests it.</summary>
    public string? WhyWriteIsAwaited(Borrower borrower)
    {
        if (borrower.Kind == RefKind.Out)
        {
            return IsUsedUnderLock(borrower) ? "writes it under a lock" : null;
        }

        return AfterWrite(borrower).Any(found => Notifies(found, MaxDepth)) ? "writes it and then notifies" : null;
    }

    private static IEnumerable<Instruction> AfterWrite(Borrower borrower) =>
        borrower.IsReceiver
            ? []
            : Steps(borrower)
                .SkipWhile(step => !(step.Use?.WriteBack >= WriteBack.Likely))
                .Skip(1)
                .Select(step => step.Instruction);

    /// <summary>Whether an instruction compares two numbers or steps an enumerator, as a loop with a bound does.</summary>
    private static bool CountsTurns(Instruction instruction) =>
        instruction.OpCode.Code
            is Code.Clt
                or Code.Cgt
                or (>= Code.Bge_S and <= Code.Blt_S)
                or (>= Code.Bge and <= Code.Blt)
        || instruction.Operand is MethodReference { Name: "MoveNext" };

    /// <summary>A large struct is passed with <c>in</c> to save a copy, and not to be watched.</summary>
    private static bool IsLikelySignal(Borrower borrower)
    {
        if (borrower.IsReceiver)
        {
            return false;
        }

        var parameter = borrower.Method.Parameters[borrower.Argument - (borrower.Method.HasThis ? 1 : 0)];
        var type = ((ByReferenceType)parameter.ParameterType.Bare()).ElementType;
        return borrower.Kind == RefKind.Ref || type.IsPrimitive || !type.IsValueType;
    }

    /// <summary>Each instruction, with its use of the address. After an escape, any instruction may be a use.</summary>
    private static IEnumerable<(Instruction Instruction, AddressUse? Use)> Steps(Borrower borrower)
    {
        var uses = borrower.Fate!.Uses.ToDictionary(use => use.Consumer);
        AddressUse? hidden = null;
        foreach (var instruction in borrower.Method.Body.Instructions)
        {
            if (instruction == borrower.Fate.Escape?.At)
            {
                hidden = new AddressUse(instruction, Loads: true, WriteBack.IfChanged);
            }

            yield return (instruction, uses.GetValueOrDefault(instruction) ?? hidden);
        }
    }

    /// <summary>Whether a value is only compared with a constant, to decide whether the loop goes on.</summary>
    private static bool EndsLoop(Instruction read, HashSet<Instruction> loop)
    {
        var next = read.Next;
        while (IsPartOfTest(next))
        {
            next = next.Next;
        }

        var testsEquality =
            next.OpCode.Code
            is Code.Brtrue
                or Code.Brtrue_S
                or Code.Brfalse
                or Code.Brfalse_S
                or Code.Beq
                or Code.Beq_S
                or Code.Bne_Un
                or Code.Bne_Un_S;
        return testsEquality && (Leaves(next.Next, loop) || Leaves((Instruction)next.Operand, loop));
    }

    private static bool IsPartOfTest(Instruction instruction) =>
        instruction.OpCode.Code is Code.Nop or Code.Ceq or Code.Cgt_Un or (>= Code.Ldnull and <= Code.Ldc_I4)
        || (instruction.StoresLocal() && instruction.Next.LocalIndex() == instruction.LocalIndex())
        || (instruction.LoadsLocal() && instruction.Previous.StoresLocal());

    /// <summary>Whether the code from an instruction on gets out of the loop without doing anything.</summary>
    private static bool Leaves(Instruction start, HashSet<Instruction> loop)
    {
        var next = start;
        while (loop.Contains(next) && (IsPartOfTest(next) || next.StoresLocal()))
        {
            next = next.Next;
        }

        return !loop.Contains(next)
            || next.OpCode.Code == Code.Ret
            || (next.OpCode.FlowControl == FlowControl.Branch && !loop.Contains((Instruction)next.Operand));
    }

    private bool Waits(Instruction instruction) => EffectOf(instruction, MaxDepth) == Synchronisation.Waits;

    /// <summary>Whether a use is under one of the framework's locks, or between two atomic writes that may be a lock.</summary>
    private bool IsUsedUnderLock(Borrower borrower)
    {
        var isLocked = borrower.Method.IsSynchronized;
        var hasSetFlag = false;
        var isUsedSinceFlag = false;
        foreach (var (instruction, use) in Steps(borrower))
        {
            // A struct's method is not sharing its own state just because it reads that state under a lock.
            var isUse = borrower.IsReceiver ? use?.WriteBack >= WriteBack.Likely : use is not null;
            var setsFlag = SetsFlag(instruction, looksInside: true);
            if ((isLocked && isUse) || (isUsedSinceFlag && setsFlag))
            {
                return true;
            }

            hasSetFlag |= setsFlag;
            isUsedSinceFlag |= hasSetFlag && isUse;
            var effect = EffectOf(instruction, MaxDepth);
            isLocked = effect == Synchronisation.Acquires || (isLocked && effect != Synchronisation.Releases);
        }

        return false;
    }

    private bool SetsFlag(Instruction instruction, bool looksInside)
    {
        if (CallSite.At(instruction) is not { Callee: { } callee })
        {
            return instruction.OpCode.Code == Code.Volatile
                && instruction.Next.OpCode.Code is Code.Stfld or Code.Stsfld;
        }

        return FrameworkCalls.SetsFlag(callee)
            || (
                looksInside
                && index.HasReadableBody(callee)
                && callee.Body.Instructions.Any(inner => SetsFlag(inner, looksInside: false))
            );
    }

    private Synchronisation EffectOf(Instruction instruction, int depth)
    {
        if (CallSite.At(instruction) is not { Callee: { } callee } call)
        {
            return Synchronisation.None;
        }

        if (index.IsFramework(callee.DeclaringType))
        {
            return FrameworkCalls.SynchronisationOf(call.Reference);
        }

        return depth > 0 && index.HasReadableBody(callee) ? EffectOf(callee, depth - 1) : Synchronisation.None;
    }

    /// <summary>A lock that a method both takes and releases is not around anything in its caller.</summary>
    private Synchronisation EffectOf(MethodDefinition method, int depth)
    {
        if (_effects.TryGetValue((method, depth), out var known))
        {
            return known;
        }

        var effects = method.Body.Instructions.Select(instruction => EffectOf(instruction, depth)).ToHashSet();
        if (effects.Contains(Synchronisation.Acquires) && effects.Contains(Synchronisation.Releases))
        {
            effects.ExceptWith([Synchronisation.Acquires, Synchronisation.Releases]);
        }

        effects.Remove(Synchronisation.None);
        var effect = effects.Count == 0 ? Synchronisation.None : effects.Min();
        _effects[(method, depth)] = effect;
        return effect;
    }

    private bool Notifies(Instruction instruction, int depth)
    {
        if (CallSite.At(instruction) is not { Callee: { } callee } call)
        {
            return false;
        }

        if (call.InvokesDelegate)
        {
            return true;
        }

        if (index.IsFramework(callee.DeclaringType))
        {
            return false;
        }

        return callee.IsAbstract || (depth > 0 && index.HasReadableBody(callee) && Notifies(callee, depth - 1));
    }

    private bool Notifies(MethodDefinition method, int depth)
    {
        if (!_notifiers.TryGetValue((method, depth), out var notifies))
        {
            notifies = method.Body.Instructions.Any(instruction => Notifies(instruction, depth));
            _notifiers[(method, depth)] = notifies;
        }

        return notifies;
    }
}
