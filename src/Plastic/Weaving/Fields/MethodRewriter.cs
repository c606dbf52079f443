using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;
using Plastic.Reading.Addresses;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Fields;

/// <summary>A field's stand-in for one use of its address: the instance, and a local copy of the value.</summary>
internal sealed record FieldCopy(
    FieldReference Field,
    VariableDefinition Owner,
    VariableDefinition Value,
    AddressUse Use
);

/// <summary>
/// Collects and applies one method's field edits. An address becomes that of a local copy, which is read just before
/// each use, so that nothing that ran since the address was taken is lost.
/// <code>
/// _point.X += 1;   becomes   var copy = $get__point(); copy.X += 1; $set__point(copy);
/// </code>
/// A method that may be given a lent copy tells the loan of each use, so that the conduit sees it at that moment.
/// <code>
/// count++;   becomes   Loan.Refresh(&amp;count); count++; Loan.Publish(&amp;count);
/// </code>
/// </summary>
internal sealed class MethodRewriter(MethodDefinition method, Importer importer)
{
    private readonly List<Action> _edits = [];
    private readonly Dictionary<Instruction, Consumer> _consumers = [];
    private readonly Dictionary<string, (VariableDefinition Owner, VariableDefinition Value)> _ofThis = [];

    public void Redirect(Instruction access) => _edits.Add(() => CallAccessor(access));

    /// <summary>Removes a store. The value is still computed, for its side effects.</summary>
    public void Drop(Instruction store) => _edits.Add(() => Discard(store));

    public void Follow(Instruction ldflda, IReadOnlyList<AddressUse> uses) => _edits.Add(() => UseCopy(ldflda, uses));

    public void Borrow(Borrower borrower)
    {
        foreach (var use in borrower.Fate!.Uses)
        {
            ConsumerAt(use.Consumer).Borrowed.Add((borrower.Argument, use));
        }

        // Once the address is in a span or a pointer, its uses are out of sight. Threads meet only in calls, though.
        var instructions = borrower.Fate.Escape is null ? [] : method.Body.Instructions.ToList();
        foreach (var call in instructions.Where(IsOrdinaryCall))
        {
            ConsumerAt(call).Escaped.Add(borrower.Argument);
        }
    }

    public void Apply() => BodyEdits.Edit(method, ApplyEdits);

    /// <summary>The JIT knows the making of a delegate and of an array's data by their exact instructions.</summary>
    private static bool IsOrdinaryCall(Instruction instruction) =>
        instruction.OpCode.FlowControl == FlowControl.Call
        && instruction.Previous?.OpCode.Code is not (Code.Ldftn or Code.Ldvirtftn or Code.Ldtoken);

    private static TypeReference ValueType(FieldReference field) => Generics.Close(field.FieldType.Bare(), field);

    /// <summary>Turns an instruction's prefixes into no-ops, and returns them as they were.</summary>
    private static List<(OpCode Code, object? Operand)> TakePrefixes(Instruction instruction)
    {
        var prefixes = new List<(OpCode Code, object? Operand)>();
        for (
            var prefix = instruction.Previous;
            prefix?.OpCode.OpCodeType == OpCodeType.Prefix;
            prefix = prefix.Previous
        )
        {
            prefixes.Insert(0, (prefix.OpCode, prefix.Operand));
            prefix.OpCode = OpCodes.Nop;
            prefix.Operand = null;
        }

        return prefixes;
    }

    private static void CallAccessor(Instruction access)
    {
        var field = (FieldReference)access.Operand;
        TakePrefixes(access);
        access.Operand = access.OpCode.Code == Code.Ldfld ? FieldAccessors.Reader(field) : FieldAccessors.Writer(field);
        access.OpCode = OpCodes.Callvirt;
    }

    /// <summary>
    /// One field's address may be several operands of an instruction. It is then read and written once.
    /// </summary>
    private static FieldCopy Merge(IEnumerable<FieldCopy> same)
    {
        var first = same.First();
        var use = first.Use with
        {
            Loads = same.Any(copy => copy.Use.Loads),
            WriteBack = same.Max(copy => copy.Use.WriteBack),
            NeedsLoan = same.Any(copy => copy.Use.NeedsLoan),
        };
        return first with { Use = use };
    }

    private void ApplyEdits()
    {
        foreach (var edit in _edits)
        {
            edit();
        }

        foreach (var (instruction, consumer) in _consumers)
        {
            Rewrite(instruction, consumer);
        }
    }

    private Consumer ConsumerAt(Instruction instruction)
    {
        _consumers.TryAdd(instruction, new Consumer([], [], []));
        return _consumers[instruction];
    }

    private void Discard(Instruction store)
    {
        var field = (FieldReference)store.Operand;
        var takesAddress = store.OpCode.Code == Code.Ldflda;
        TakePrefixes(store);
        var il = Emitter.Replacing(method, store).Op(OpCodes.Pop);
        if (takesAddress)
        {
            il.Op(OpCodes.Ldloca, il.Local(ValueType(field)));
        }
        else
        {
            il.Op(OpCodes.Pop);
        }
    }

    private void UseCopy(Instruction ldflda, IReadOnlyList<AddressUse> uses)
    {
        var field = (FieldReference)ldflda.Operand;
        var isOnThis = method.ActsOnThis(ldflda);
        var il = Emitter.Replacing(method, ldflda);
        if (!isOnThis || !_ofThis.TryGetValue(field.FullName, out var locals))
        {
            locals = (il.Local(field.DeclaringType), il.Local(ValueType(field)));
        }

        if (isOnThis)
        {
            _ofThis[field.FullName] = locals;
        }
        else
        {
            // Taking an address from null throws there and then.
            il.Op(OpCodes.Dup).CallVirtual(importer.Method(typeof(object), nameof(GetType))).Op(OpCodes.Pop);
        }

        il.Store(locals.Owner).Op(OpCodes.Ldloca, locals.Value);
        foreach (var use in uses)
        {
            ConsumerAt(use.Consumer).Copies.Add(new FieldCopy(field, locals.Owner, locals.Value, use));
        }
    }

    private void Rewrite(Instruction instruction, Consumer consumer)
    {
        // Code follows the instruction now, so it can be no tail call.
        var prefixes = TakePrefixes(instruction).FindAll(prefix => prefix.Code != OpCodes.Tail);
        var original = new MovedInstruction(prefixes, instruction.OpCode, instruction.Operand);
        var il = Emitter.Replacing(method, instruction);
        foreach (var (argument, _) in consumer.Borrowed.Where(borrowed => borrowed.Use.Loads))
        {
            TellLoan(il, argument, nameof(Loan.Refresh));
        }

        foreach (var argument in consumer.Escaped)
        {
            TellLoan(il, argument, nameof(Loan.PublishChange));
        }

        var copies = consumer.Copies.GroupBy(copy => (copy.Value, copy.Use.MixedArgument)).Select(Merge).ToList();
        WriteWithCopies(il, original, copies);

        // What follows a return or a throw would never run, and must not end the method.
        if (original.Code.FlowControl is not (FlowControl.Next or FlowControl.Call))
        {
            return;
        }

        foreach (var (argument, use) in consumer.Borrowed.Where(borrowed => borrowed.Use.WriteBack != WriteBack.Never))
        {
            var isSure = use is { WriteBack: WriteBack.Always, MixedArgument: < 0, NeedsLoan: false };
            TellLoan(il, argument, isSure ? nameof(Loan.Publish) : nameof(Loan.PublishChange));
        }

        foreach (var argument in consumer.Escaped)
        {
            TellLoan(il, argument, nameof(Loan.Refresh));
        }
    }

    private void WriteWithCopies(Emitter il, MovedInstruction original, List<FieldCopy> copies)
    {
        if (original.Operand is MethodReference && copies.Exists(WriteBackCall.IsNeededFor))
        {
            foreach (var copy in copies)
            {
                il.Load(copy.Owner).Op(OpCodes.Ldloca, copy.Value);
            }

            il.Call(WriteBackCall.Create(method, original, copies, importer));
            return;
        }

        foreach (var copy in copies.Where(copy => copy.Use.Loads))
        {
            il.Load(copy.Owner).CallVirtual(FieldAccessors.Reader(copy.Field)).Store(copy.Value);
        }

        original.WriteTo(il);
        foreach (var copy in copies.Where(copy => copy.Use.WriteBack != WriteBack.Never))
        {
            il.Load(copy.Owner).Load(copy.Value).CallVirtual(FieldAccessors.Writer(copy.Field));
        }
    }

    /// <param name="il">Where to write.</param>
    /// <param name="argument">The argument that may be in a lent copy. The index counts <c>this</c>.</param>
    /// <param name="step">The method of <see cref="Loan"/> to call.</param>
    private void TellLoan(Emitter il, int argument, string step)
    {
        il.Argument(method.HasThis ? argument - 1 : argument);
        il.Op(OpCodes.Conv_U).Call(importer.Method(typeof(Loan), step));
    }

    /// <summary>The addresses that one instruction consumes.</summary>
    /// <param name="Copies">Those of fields.</param>
    /// <param name="Borrowed">The method's own arguments.</param>
    /// <param name="Escaped">The arguments that a call may use without being seen to.</param>
    private sealed record Consumer(
        List<FieldCopy> Copies,
        List<(int Argument, AddressUse Use)> Borrowed,
        List<int> Escaped
    );
}

/// <summary>An instruction with its prefixes, taken out of its place to be written again.</summary>
internal sealed record MovedInstruction(List<(OpCode Code, object? Operand)> Prefixes, OpCode Code, object? Operand)
{
    public TypeReference? Constraint =>
        Prefixes.Find(prefix => prefix.Code == OpCodes.Constrained).Operand as TypeReference;

    public void WriteTo(Emitter il)
    {
        foreach (var (code, operand) in Prefixes)
        {
            il.Op(code, operand);
        }

        il.Op(Code, Operand);
    }
}
