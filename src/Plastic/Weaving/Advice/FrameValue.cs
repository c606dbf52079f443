using Mono.Cecil;

namespace Plastic.Weaving.Advice;

internal enum Storage
{
    /// <summary>In the field.</summary>
    Copy,

    /// <summary>A by-ref argument: the field points at the caller's variable.</summary>
    Alias,

    /// <summary>A ref struct: the field points at it, on the advised call's stack.</summary>
    Stack,

    /// <summary>A ref return: the field points at a holder on the advised call's stack.</summary>
    Reference,
}

/// <summary>
/// An argument or the result, in an invocation class. <c>Type</c> is the value's, as the method names it. An
/// <c>in</c> argument that advice sets goes to <c>Spare</c>, and <c>UsesSpare</c> says so.
/// </summary>
internal sealed record FrameValue(int Index, TypeReference Type, Storage Storage, FieldDefinition Field)
{
    public FieldDefinition? Spare { get; init; }

    public FieldDefinition? UsesSpare { get; init; }
}
