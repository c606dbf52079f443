namespace Plastic.Runtime;

/// <summary>Where a layer of advice gets its invocations. Woven code holds these numbers.</summary>
internal enum InvocationKind : byte
{
    /// <summary>A new one for each call, which the advice may keep or give to another thread.</summary>
    New = 0,

    /// <summary>One of the <see cref="Spares"/>.</summary>
    Spare = 1,

    /// <summary>
    /// A new one that the advice is proved not to keep, so a <see cref="ScopedInvocation"/> need not count its users.
    /// </summary>
    Unshared = 2,
}
