namespace Plastic.Escapes;

/// <summary>What advice does with its invocation.</summary>
internal enum InvocationUse
{
    /// <summary>It may have a hold on the invocation after it has ended, or its code cannot be followed.</summary>
    MayKeep,

    /// <summary>It uses the invocation only while it runs, and on one thread at a time.</summary>
    Confined,

    /// <summary>It is confined, and is one short method that does nothing with the invocation but proceed.</summary>
    OnlyProceeds,
}
