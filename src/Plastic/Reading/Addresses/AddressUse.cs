using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

internal enum WriteBack
{
    Never,

    /// <summary>The use most likely only reads.</summary>
    IfChanged,

    /// <summary>The use is meant to write, though it may not do so on every path.</summary>
    Likely,

    /// <summary>The use writes, so the write counts even if the value is the same.</summary>
    Always,
}

/// <summary>An instruction that consumes an address.</summary>
/// <param name="Consumer">The instruction.</param>
/// <param name="Loads">Whether the copy must be read from the field first.</param>
/// <param name="WriteBack">Whether the copy must be written to the field afterwards.</param>
internal sealed record AddressUse(Instruction Consumer, bool Loads, WriteBack WriteBack)
{
    /// <summary>Where other addresses reach the instruction too, the operand that may be this one; else -1.</summary>
    public int MixedArgument { get; init; } = -1;

    /// <summary>
    /// Whether this is a call during which other code may use the field, so that a copy is not enough.
    /// </summary>
    public bool NeedsLoan { get; init; }

    /// <summary>The methods that this call may hand the address to, as far as their code can be read.</summary>
    public IReadOnlyList<Borrower> Borrowers { get; init; } = [];

    /// <summary>Why no copy can stand in for the address here; null if one can.</summary>
    public Escape? Escape { get; init; }

    public static AddressUse Escaping(Instruction consumer, string cause, bool needsSharing = false) =>
        new(consumer, Loads: true, WriteBack.IfChanged) { Escape = new Escape(consumer, cause, needsSharing) };
}

/// <summary>Where and why an address goes out of sight.</summary>
/// <param name="At">The instruction.</param>
/// <param name="Cause">Continues the sentence "The field's address".</param>
/// <param name="NeedsSharing">Whether other threads depend on the very location.</param>
internal sealed record Escape(Instruction At, string Cause, bool NeedsSharing = false);

/// <summary>What becomes of one address: its uses, in the order of the code, and its first escape.</summary>
internal sealed record AddressFate(IReadOnlyList<AddressUse> Uses, Escape? Escape);

/// <summary>A method that is given an address, and what it does with it.</summary>
/// <param name="method">The method.</param>
/// <param name="argument">Where it takes the address. The index counts <c>this</c>.</param>
/// <param name="kind">How it takes it. A receiver that cannot be changed counts as <c>in</c>.</param>
/// <param name="isEditable">Whether the method is in an assembly that is being woven.</param>
internal sealed class Borrower(MethodDefinition method, int argument, RefKind kind, bool isEditable)
{
    public MethodDefinition Method { get; } = method;

    public int Argument { get; } = argument;

    public RefKind Kind { get; } = kind;

    public bool IsEditable { get; } = isEditable;

    public bool IsReceiver => Method.HasThis && Argument == 0;

    /// <summary>Null while the method is being examined, which a recursive call finds.</summary>
    public AddressFate? Fate { get; set; }

    /// <summary>Whether the weaver can keep the loan up to date in this method. For that the argument must keep the address.</summary>
    public bool CanBeExact =>
        IsEditable && Fate is not null && (Fate.Escape is null || !Method.Body.Instructions.Any(ReassignsArgument));

    /// <summary>The borrowers of a use that needs a loan, and those that they pass the address on to.</summary>
    public static List<Borrower> AllOf(AddressUse use)
    {
        var found = new List<Borrower>();
        var seen = new HashSet<Borrower>();
        var pending = new Queue<AddressUse>([use]);
        while (pending.TryDequeue(out var next))
        {
            foreach (var borrower in next.Borrowers.Where(borrower => next.NeedsLoan && seen.Add(borrower)))
            {
                found.Add(borrower);
                foreach (var inner in borrower.Fate!.Uses)
                {
                    pending.Enqueue(inner);
                }
            }
        }

        return found;
    }

    private bool ReassignsArgument(Instruction instruction) =>
        instruction.ArgumentIndex() == Argument && !instruction.LoadsArgument();
}
