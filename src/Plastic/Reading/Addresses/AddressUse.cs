using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

internal enum WriteBack
{
    Never,

    /// <summary>The use most likely only reads.</summary>
    IfChanged,
    Always,
}

/// <summary>
/// An instruction that consumes a field's address. <c>Loads</c> says that the copy must be read first. Where other
/// addresses reach the instruction too, <c>MixedArgument</c> is the argument to compare at run time; else it is -1.
/// </summary>
internal sealed record AddressUse(Instruction Consumer, bool Loads, WriteBack WriteBack, int MixedArgument = -1);

/// <summary>Where and why an address goes out of sight. <c>NeedsSharing</c> says that other threads depend on the very location.</summary>
internal sealed record Escape(Instruction At, string Cause, bool NeedsSharing = false);

/// <summary>What becomes of one address: its uses, or its escape.</summary>
internal sealed record AddressFate(IReadOnlyList<AddressUse> Uses, Escape? Escape);
