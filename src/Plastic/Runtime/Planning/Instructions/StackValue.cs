using Plastic.Model;

namespace Plastic.Planning.Instructions;

/// <summary>
/// What is known of a value on the stack. The literal null has no type. A raw object, between NewInstance and its
/// constructor, is not on the real stack at all, because the CLR makes and constructs in one step.
/// </summary>
internal sealed record StackValue(TypeRef? Type, int? Constant = null, object? Raw = null)
{
    /// <summary>What the value may be, where that is more than its type says: the boxed type, or those of merged branches.</summary>
    public TypeRef[]? Sources { get; init; }

    public bool IsReference => Raw is null && (Type is null || Type.IsReference);

    public override string ToString() => Raw is not null ? $"raw {Type}" : Type?.ToString() ?? "null";
}
