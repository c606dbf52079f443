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
    public static TypeRef Underlying(TypeRef type, TypeResolver resolver)
    {
        var mayBeEnum = type.IsValueType && CSharpWords.AliasOf(type.Name) is null;
        if (mayBeEnum && resolver.Require(type) is { IsEnum: true } facts)
        {
            return resolver.MembersOf(facts).Fields.First(field => !field.IsStatic).Type;
        }

        return type;
    }

    /// <summary>Whether the value needs no instruction to become the other type, and loses nothing.</summary>
    public static bool Widens(StackValue value, TypeRef to, TypeResolver resolver)
    {
        var from = Underlying(value.Type!, resolver);
        var target = Underlying(to, resolver);
        var bothAreEnums = !from.Equals(value.Type) && !target.Equals(to);
        if (bothAreEnums)
        {
            return false;
        }

        if (from.Equals(target) && IsInteger(from))
        {
            return true;
        }

        if (RangeOf(target) is not var (low, high))
        {
            return false;
        }

        if (value.Constant is { } constant)
        {
            return constant >= low && constant <= high;
        }

        var range = from.Equals(TypeRef.Bool) ? null : RangeOf(from);
        return range?.Min >= low && range?.Max <= high;
    }
}
