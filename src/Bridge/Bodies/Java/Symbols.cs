using Microsoft.CodeAnalysis;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>Questions about types that several repairs ask.</summary>
internal static class Symbols
{
    public static bool Is(this ITypeSymbol? type, SpecialType special) => type?.SpecialType == special;

    public static bool IsPrimitive(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_Double;

    public static bool IsJavaPrimitive(this ITypeSymbol? type) =>
        type.IsPrimitive()
        && type!.SpecialType
            is not (
                SpecialType.System_SByte
                or SpecialType.System_UInt16
                or SpecialType.System_UInt32
                or SpecialType.System_UInt64
                or SpecialType.System_Decimal
            );

    /// <summary>
    /// Whether the compiler could not tell the type, most often because of an error that is still there.
    /// </summary>
    public static bool IsUnknown(this ITypeSymbol? type) => type?.TypeKind == TypeKind.Error;

    public static bool IsException(this ITypeSymbol? type) =>
        type is not null && (type.ToDisplayString() == "System.Exception" || type.BaseType.IsException());

    public static bool IsNullable(this ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool HoldsNull(this ITypeSymbol? type) =>
        type is not null && !type.IsUnknown() && (type.IsReferenceType || type.IsNullable());

    /// <summary><c>int</c> for <c>int?</c>; any other type as it is.</summary>
    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type.IsNullable() ? ((INamedTypeSymbol)type).TypeArguments[0] : type;
}
