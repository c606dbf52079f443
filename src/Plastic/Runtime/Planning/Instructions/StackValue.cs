using Plastic.Model;

namespace Plastic.Planning.Instructions;

/// <summary>
/// What is known of a value on the stack. The literal null has no type. A raw object, between NewInstance and its
/// constructor, is not on the real stack at all, because the CLR makes and constructs in one step.
/// </summary>
internal sealed record StackValue(TypeRef? Type, int? Constant = null, object? Raw = null)
{
    /// <summary>
    /// The types that the value may really have, if more is known than <see cref="Type"/> says: the type that was
    /// boxed, or the types from the branches that met here.
    /// </summary>
    public TypeRef[]? Sources { get; init; }

    public bool IsReference => Raw is null && (Type is null || Type.IsReference);

    public override string ToString() => Raw is not null ? $"raw {Type}" : Type?.ToString() ?? "null";
}
