using Mono.Cecil;
using Plastic.Runtime;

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

/// <summary>What a <see cref="FrameShape"/> knows of a value's type.</summary>
internal enum Typing
{
    /// <summary>Any reference type, kept as an object.</summary>
    Object,

    /// <summary>A value type or a type parameter, which is a type argument of the shape.</summary>
    Argument,

    /// <summary>The same, for a type parameter that allows a ref struct.</summary>
    ArgumentOrRefStruct,

    /// <summary>A pointer, a ref struct or a ref return, which the shape only points at or passes on.</summary>
    Opaque,
}

/// <summary>An argument or the result of an advised method.</summary>
/// <param name="Index">The parameter's position, or <c>Call.Result</c>.</param>
/// <param name="Type">The value's type, as the advised method names it.</param>
/// <param name="Storage">Where the invocation keeps it.</param>
/// <param name="Typing">What the shape knows of the type.</param>
/// <param name="HasSpare">
/// Whether it is an <c>in</c> argument. A value that advice gives it goes to a spare field, so the caller's stays.
/// </param>
internal sealed record FrameValue(int Index, TypeReference Type, Storage Storage, Typing Typing, bool HasSpare)
{
    public bool IsTypeArgument => Typing is Typing.Argument or Typing.ArgumentOrRefStruct;

    /// <summary>Whether it goes back to the caller, and is or may contain an address.</summary>
    public bool MayGiveCallerAddress =>
        (Index == Call.Result || Storage == Storage.Alias) && Typing is Typing.Opaque or Typing.ArgumentOrRefStruct;
}
