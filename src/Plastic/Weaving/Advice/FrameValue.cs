using Mono.Cecil;

namespace Plastic.Weaving.Advice;

/// <summary>Where an invocation keeps an argument or the result.</summary>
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
/// An argument or the result, as a field of an invocation class. <c>Type</c> is the value's type, as the advised
/// method names it.
/// </summary>
internal sealed record FrameValue(int Index, TypeReference Type, Storage Storage, FieldDefinition Field)
{
    /// <summary>Takes the value that advice gives an <c>in</c> argument, so the caller's variable stays.</summary>
    public FieldDefinition? Spare { get; init; }

    /// <summary>A flag that says whether the value is now in <see cref="Spare"/>.</summary>
    public FieldDefinition? UsesSpare { get; init; }
}
