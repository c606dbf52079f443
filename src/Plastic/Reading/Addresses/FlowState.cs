namespace Plastic.Reading.Addresses;

/// <summary>What a stack slot or a local may hold, over all the paths that reach an instruction.</summary>
[Flags]
internal enum Content : byte
{
    Nothing = 0,

    /// <summary>The address being followed.</summary>
    Whole = 1,

    /// <summary>The address of a part of it, such as <c>_point.X</c>.</summary>
    Part = 2,

    /// <summary>The address from an earlier turn of a loop, perhaps of another instance's field.</summary>
    Stale = 4,
    Other = 8,
    Address = Whole | Part | Stale,
}

/// <summary>
/// The state before an instruction. <c>IsFresh</c> says that the copy was read, and nothing since could have changed
/// the field.
/// </summary>
internal sealed class FlowState(List<Content> stack, Content[] locals, bool isFresh)
{
    public List<Content> Stack { get; } = stack;

    public Content[] Locals { get; } = locals;

    public bool IsFresh { get; set; } = isFresh;

    public FlowState Copy() => new([.. Stack], [.. Locals], IsFresh);

    public Content[] Pop(int count)
    {
        Content[] top = [.. Stack[^count..]];
        Stack.RemoveRange(Stack.Count - count, count);
        return top;
    }

    /// <summary>Takes in another path. Returns whether that told anything new.</summary>
    public bool Absorb(FlowState other)
    {
        var changed = IsFresh && !other.IsFresh;
        IsFresh &= other.IsFresh;
        changed |= Merge(Stack, other.Stack);
        changed |= Merge(Locals, other.Locals);
        return changed;
    }

    /// <summary>The address is taken anew, so the ones that are still around are no longer it.</summary>
    public void Outdate()
    {
        Age(Stack);
        Age(Locals);
        IsFresh = false;
    }

    private static bool Merge(IList<Content> slots, IList<Content> others)
    {
        var changed = false;
        for (var i = 0; i < slots.Count; i++)
        {
            var merged = slots[i] | others[i];
            changed |= merged != slots[i];
            slots[i] = merged;
        }

        return changed;
    }

    private static void Age(IList<Content> slots)
    {
        for (var i = 0; i < slots.Count; i++)
        {
            if ((slots[i] & Content.Address) != 0)
            {
                slots[i] = (slots[i] & ~Content.Address) | Content.Stale;
            }
        }
    }
}
