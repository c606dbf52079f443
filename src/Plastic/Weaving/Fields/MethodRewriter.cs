using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;
using Plastic.Reading.Addresses;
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
/// </summary>
internal sealed class MethodRewriter(MethodDefinition method, Importer importer)
{
    private readonly List<Action> _edits = [];
    private readonly Dictionary<Instruction, List<FieldCopy>> _consumers = [];
    private readonly Dictionary<string, (VariableDefinition Owner, VariableDefinition Value)> _ofThis = [];

    public void Redirect(Instruction access) =>
        _edits.Add(() =>
        {
            var field = (FieldReference)access.Operand;
            DropPrefixes(access);
            (access.OpCode, access.Operand) = (
                OpCodes.Callvirt,
                access.OpCode.Code == Code.Ldfld ? FieldAccessors.Reader(field) : FieldAccessors.Writer(field)
            );
        });

    /// <summary>The value is still computed, for its side effects.</summary>
    public void Drop(Instruction store) =>
        _edits.Add(() =>
        {
            var (field, isAddress) = ((FieldReference)store.Operand, store.OpCode.Code == Code.Ldflda);
            DropPrefixes(store);
            var il = Emitter.Replacing(method, store).Op(OpCodes.Pop);
            _ = isAddress ? il.Op(OpCodes.Ldloca, il.Local(ValueType(field))) : il.Op(OpCodes.Pop);
        });

    public void Follow(Instruction ldflda, IReadOnlyList<AddressUse> uses, bool onlyIfChanged) =>
        _edits.Add(() =>
        {
            var field = (FieldReference)ldflda.Operand;
            var onThis = method.ActsOnThis(ldflda);
            var il = Emitter.Replacing(method, ldflda);
            var (owner, value) =
                onThis && _ofThis.TryGetValue(field.FullName, out var shared)
                    ? shared
                    : (il.Local(field.DeclaringType), il.Local(ValueType(field)));
            if (onThis)
            {
                _ofThis[field.FullName] = (owner, value);
            }

            // Taking an address from null throws there and then.
            (
                onThis
                    ? il
                    : il.Op(OpCodes.Dup).CallVirtual(importer.Method(typeof(object), nameof(GetType))).Op(OpCodes.Pop)
            )
                .Store(owner)
                .Op(OpCodes.Ldloca, value);
            foreach (var use in uses)
            {
                // A read-only field refuses a change, not every call that might have made one.
                var lenient =
                    onlyIfChanged
                    && use is { WriteBack: WriteBack.Always, Consumer.Operand: MethodReference { Name: not ".ctor" } };
                (_consumers.TryGetValue(use.Consumer, out var copies) ? copies : _consumers[use.Consumer] = []).Add(
                    new FieldCopy(field, owner, value, lenient ? use with { WriteBack = WriteBack.IfChanged } : use)
                );
            }
        });

    public void Apply() => BodyEdits.Edit(method, () =>
        {
            _edits.ForEach(edit => edit());
            foreach (var (consumer, copies) in _consumers)
            {
                Consume(
                    consumer,
                    [
                        .. copies
                            .GroupBy(copy => (copy.Value, copy.Use.MixedArgument))
                            .Select(same =>
                                same.First() with
                                {
                                    Use = same.First().Use with
                                    {
                                        Loads = same.Any(copy => copy.Use.Loads),
                                        WriteBack = same.Max(copy => copy.Use.WriteBack),
                                    },
                                }
                            ),
                    ]
                );
            }
        });

    public static TypeReference ValueType(FieldReference field) => Generics.Close(field.FieldType.Bare(), field);

    private static void DropPrefixes(Instruction instruction)
    {
        for (
            var prefix = instruction.Previous;
            prefix?.OpCode.OpCodeType == OpCodeType.Prefix;
            prefix = prefix.Previous
        )
        {
            (prefix.OpCode, prefix.Operand) = (OpCodes.Nop, null);
        }
    }

    private void Consume(Instruction consumer, List<FieldCopy> copies)
    {
        var (code, operand) = (consumer.OpCode, consumer.Operand);
        var constrained =
            consumer.Previous.OpCode.Code == Code.Constrained ? (TypeReference)consumer.Previous.Operand : null;
        DropPrefixes(consumer);
        var il = Emitter.Replacing(method, consumer);
        if (
            operand is MethodReference callee
            && copies.Exists(copy => copy.Use.WriteBack != WriteBack.Never || copy.Use.MixedArgument >= 0)
        )
        {
            copies.ForEach(copy => il.Load(copy.Owner).Op(OpCodes.Ldloca, copy.Value));
            il.Call(WriteBackCall.Create(method, code, callee, constrained, copies, importer));
            return;
        }

        foreach (var copy in copies.Where(copy => copy.Use.Loads))
        {
            il.Load(copy.Owner).CallVirtual(FieldAccessors.Reader(copy.Field)).Store(copy.Value);
        }

        (constrained is null ? il : il.Op(OpCodes.Constrained, constrained)).Op(code, operand);
        foreach (var copy in copies.Where(copy => copy.Use.WriteBack != WriteBack.Never))
        {
            il.Load(copy.Owner).Load(copy.Value).CallVirtual(FieldAccessors.Writer(copy.Field));
        }
    }
}
