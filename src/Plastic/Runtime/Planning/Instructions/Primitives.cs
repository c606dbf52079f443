using Plastic.Model;

namespace Plastic.Planning.Instructions;

/// <summary>How primitive types behave on the stack.</summary>
internal static class Primitives
{
    /// <summary>The values of a type that the stack holds as a 32-bit integer.</summary>
    public static (long Min, long Max)? RangeOf(TypeRef type) =>
        CSharpWords.AliasOf(type.Name) switch
        {
            "bool" => (0, 1),
            "sbyte" => (sbyte.MinValue, sbyte.MaxValue),
            "byte" => (0, byte.MaxValue),
            "short" => (short.MinValue, short.MaxValue),
            "ushort" or "char" => (0, ushort.MaxValue),
            "int" => (int.MinValue, int.MaxValue),
            "uint" => (0, uint.MaxValue),
            _ => null,
        };

    public static bool IsInteger(TypeRef type) =>
        RangeOf(type) is not null || CSharpWords.AliasOf(type.Name) is "long" or "ulong" or "nint" or "nuint";

    public static bool IsNumber(TypeRef type) =>
        !type.Equals(TypeRef.Bool) && (IsInteger(type) || CSharpWords.AliasOf(type.Name) is "float" or "double");

    public static bool IsUnsigned(TypeRef type) => CSharpWords.AliasOf(type.Name) is "uint" or "ulong" or "nuint";

    public static bool IsWide(TypeRef? type) => CSharpWords.AliasOf(type?.Name ?? "") is "long" or "ulong" or "double";

    /// <summary>An enum's underlying type; any other type as it is.</summary>
    public static TypeRef Underlying(TypeRef type, TypeResolver resolver) =>
        type.IsValueType && CSharpWords.AliasOf(type.Name) is null && resolver.Require(type) is { IsEnum: true } facts
            ? resolver.MembersOf(facts).Fields.First(field => !field.IsStatic).Type
            : type;

    /// <summary>Whether the value needs no instruction to become the other type, and loses nothing.</summary>
    public static bool Widens(StackValue value, TypeRef to, TypeResolver resolver)
    {
        var (from, target) = (Underlying(value.Type!, resolver), Underlying(to, resolver));
        if (!from.Equals(value.Type) && !target.Equals(to))
        {
            return false;
        }

        var range =
            value.Constant is { } constant ? (constant, constant)
            : from.Equals(TypeRef.Bool) ? null
            : RangeOf(from);
        return (from.Equals(target) && IsInteger(from))
            || (range is var (min, max) && RangeOf(target) is var (low, high) && min >= low && max <= high);
    }
}
