namespace Plastic.Reading.Addresses;

/// <summary>What a stack slot or a local may hold, over all the paths that reach an instruction.</summary>
[Flags]
internal enum HeldException : byte
{
    Nothing = 0,

    /// <summary>The address being followed.</summary>
    Whole = 1,

    /// <summary>The address of a part of it, such as <c>_point.X</c>.</summary>
    Part = 2,

    /// <summary>The address from an earlier turn of a loop, perhaps of another instance's field.</summary>
    Stale = 4,
    Other = 8,

    /// <summary>An object of the class that has the field.</summary>
    Owner = 16,
    Address = Whole | Part | Stale,
}

/// <summary>The state before an instruction. <c>IsFresh</c> says that the copy was read, and nothing since could have changed the field.</summary>
internal sealed class FlowState(List<HeldException> stack, HeldException[] locals, bool isFresh)
{
    public List<HeldException> Stack { get; } = stack;

    public HeldException[] Locals { get; } = locals;

    public bool IsFresh { get; set; } = isFresh;

    public FlowState Copy() => new([.. Stack], [.. Locals], IsFresh);

    public HeldException[] Pop(int count)
    {
        HeldException[] top = [.. Stack[^count..]];
        Stack.RemoveRange(Stack.Count - count, count);
        return top;
    }

    /// <summary>Takes in another path. Returns whether that told anything new.</summary>
    public bool Absorb(FlowState other)
    {
        var changed = IsFresh && !other.IsFresh;
        IsFresh &= other.IsFresh;
        for (var i = 0; i < Stack.Count; i++)
        {
            changed |= Stack[i] != (Stack[i] |= other.Stack[i]);
        }

        for (var i = 0; i < Locals.Length; i++)
        {
            changed |= Locals[i] != (Locals[i] |= other.Locals[i]);
        }

        return changed;
    }

    /// <summary>The address is taken anew, so the ones that are still around are no longer it.</summary>
    public void Outdate()
    {
        static HeldException Aged(HeldException value) =>
            (value & HeldException.Address) == 0 ? value : (value & ~HeldException.Address) | HeldException.Stale;
        for (var i = 0; i < Stack.Count; i++)
        {
            Stack[i] = Aged(Stack[i]);
        }

        for (var i = 0; i < Locals.Length; i++)
        {
            Locals[i] = Aged(Locals[i]);
        }

        IsFresh = false;
    }
}
