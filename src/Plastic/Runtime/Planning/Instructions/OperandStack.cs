using System.Reflection.Emit;
using Plastic.Model;

namespace Plastic.Planning.Instructions;

/// <summary>A value that has been taken off the stack, and the local that holds it, if it needs one.</summary>
internal sealed record Spilled(StackValue Value, int Local);

/// <summary>
/// Tracks the stack of the code being built, and rearranges it through locals where the CLR has no instruction.
/// </summary>
internal sealed class OperandStack(CodeFrame frame)
{
    private List<StackValue>? _values = [];

    public bool IsReachable => _values is not null;

    public int Count => _values!.Count;

    /// <summary>Null where no path arrives.</summary>
    public StackValue[]? Snapshot() => _values?.ToArray();

    public void Restore(StackValue[]? values) => _values = values is null ? null : [.. values];

    public void Push(StackValue value) => _values!.Add(value);

    public void Push(TypeRef type)
    {
        if (!type.IsVoid)
        {
            Push(new StackValue(type));
        }
    }

    public StackValue[] Peek(int count)
    {
        if (count > Count)
        {
            throw frame.Refuse(count == 1 ? "it needs 1 value" : $"it needs {count} values");
        }

        return [.. _values![^count..]];
    }

    public StackValue[] Drop(int count)
    {
        var top = Peek(count);
        _values!.RemoveRange(Count - count, count);
        return top;
    }

    /// <summary>Pops values of any type, reading through references to arguments.</summary>
    public StackValue[] TakeValues(int count)
    {
        var values = Array.ConvertAll(Peek(count), value =>
            value.Type is { IsByRef: true } ? new StackValue(value.Type.Element) : value
        );
        Take(Array.ConvertAll(values, value => value.Type ?? TypeRef.Object));
        return values;
    }

    /// <summary>
    /// Pops values that must have these types. Where a by-ref type is wanted and <paramref name="mayCopy"/> allows it,
    /// a plain value is copied to a local, whose address is passed.
    /// </summary>
    public void Take(TypeRef[] wanted, Func<int, bool>? mayCopy = null)
    {
        var values = Peek(wanted.Length);
        if (values.Select((value, i) => Fits(value, wanted[i])).All(fits => fits))
        {
            Drop(wanted.Length);
            return;
        }

        var spilled = Spill(wanted.Length);
        for (var i = 0; i < wanted.Length; i++)
        {
            var value = values[i];
            if (Fits(value, wanted[i]))
            {
                Emit(spilled[i]);
            }
            else if (value.Type is { IsByRef: true } && Fits(new StackValue(value.Type.Element), wanted[i]))
            {
                frame.Code.Emit(OpCodes.Ldloc, spilled[i].Local).Emit(OpCodes.Ldobj, value.Type.Element);
            }
            else if (wanted[i].IsByRef && mayCopy?.Invoke(i) == true && Fits(value, wanted[i].Element))
            {
                var copy = frame.Code.AddLocal(wanted[i].Element);
                Emit(spilled[i]);
                frame.Code.Emit(OpCodes.Stloc, copy).Emit(OpCodes.Ldloca, copy);
            }
            else
            {
                var hint = value switch
                {
                    { Raw: not null } => "; invoke its constructor first",
                    { IsReference: false } when wanted[i].IsReference => "; box it first",
                    _ => "",
                };
                throw frame.Refuse($"it needs {wanted[i]} where there is {value}{hint}");
            }
        }
    }

    public Spilled[] Spill(int count)
    {
        var values = Drop(count);
        var spilled = new Spilled[count];
        for (var i = count - 1; i >= 0; i--)
        {
            var local = values[i].Raw is null ? frame.Code.AddLocal(values[i].Type ?? TypeRef.Object) : -1;
            spilled[i] = new Spilled(values[i], local);
            if (local >= 0)
            {
                frame.Code.Emit(OpCodes.Stloc, local);
            }
        }

        return spilled;
    }

    public void Reload(IEnumerable<Spilled> values)
    {
        foreach (var value in values)
        {
            Emit(value);
            Push(value.Value);
        }
    }

    public bool Fits(StackValue value, TypeRef type)
    {
        if (value.Raw is not null)
        {
            return false;
        }

        if (value.Type is null)
        {
            return type.IsReference;
        }

        if (frame.Resolver.IsAssignable(value.Type, type) || Primitives.Widens(value, type, frame.Resolver))
        {
            return true;
        }

        return type.IsReference && value.Sources?.All(source => frame.Resolver.IsSubtype(source, type)) == true;
    }

    /// <summary>The stack where two paths meet.</summary>
    public StackValue[]? Merge(StackValue[]? one, StackValue[]? other)
    {
        if (one is null || other is null)
        {
            return one ?? other;
        }

        if (one.Length == other.Length)
        {
            var merged = one.Zip(other, Common).OfType<StackValue>().ToArray();
            if (merged.Length == one.Length)
            {
                return merged;
            }
        }

        throw frame.Refuse($"its branches disagree: one leaves {Text(one)}, another {Text(other)}");
    }

    /// <summary>The narrowest description that covers both values, or null.</summary>
    public StackValue? Common(StackValue a, StackValue b)
    {
        if (a == b)
        {
            return a;
        }

        if (a.Raw is not null || b.Raw is not null)
        {
            return null;
        }

        // The type of a constant gives way to that of a computed value.
        TypeRef?[] candidates = a.Constant is null ? [a.Type, b.Type, TypeRef.Int] : [b.Type, a.Type];
        var bases = a.Type is { IsReference: true } ? frame.Resolver.Lineage(a.Type).Append(TypeRef.Object) : [];
        var common = candidates.Concat(bases).OfType<TypeRef>().FirstOrDefault(type => Fits(a, type) && Fits(b, type));
        if (common is null)
        {
            return null;
        }

        return new StackValue(common) { Sources = common.IsReference ? [.. SourcesOf(a).Union(SourcesOf(b))] : null };

        static TypeRef[] SourcesOf(StackValue value) => value.Sources ?? (value.Type is null ? [] : [value.Type]);
    }

    public override string ToString() => _values is null ? "unreachable" : Text(_values);

    public static string Text(IEnumerable<StackValue> values) => $"[{string.Join(", ", values)}]";

    private void Emit(Spilled value)
    {
        if (value.Local >= 0)
        {
            frame.Code.Emit(OpCodes.Ldloc, value.Local);
        }
    }
}
