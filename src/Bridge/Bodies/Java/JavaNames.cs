using Microsoft.CodeAnalysis;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The members of <c>java.lang</c> whose .NET twins have other names.</summary>
internal static class JavaNames
{
    /// <summary>The .NET name of a member of this type; null if it is only spelled in another case.</summary>
    public static string? Renamed(ITypeSymbol? type, string word) =>
        (type?.ToDisplayString(), word) switch
        {
            (_, "getClass") => "GetType",
            (_, "hashCode") => "GetHashCode",
            (_, "size") when type is not null && type.AllInterfaces.Any(contract => contract.Name == "IEnumerable") =>
                "Count",
            (_, "getCause") => "InnerException",
            (_, "getLocalizedMessage") => "Message",
            ("System.IO.TextWriter", "println") => "WriteLine",
            ("System.IO.TextWriter", "print") => "Write",
            ("double" or "float", "POSITIVE_INFINITY") => "PositiveInfinity",
            ("double" or "float", "NEGATIVE_INFINITY") => "NegativeInfinity",
            (_, "MAX_VALUE") => "MaxValue",
            ("double" or "float", "MIN_VALUE") => "Epsilon",
            (_, "MIN_VALUE") => "MinValue",
            ("System.Type", "getName") => "FullName",
            ("System.Type", "getSimpleName") => "Name",
            ("System.Type", "isInstance") => "IsInstanceOfType",
            ("System.Math", "ceil") => "Ceiling",
            ("string" or "char", "toUpperCase") => "ToUpperInvariant",
            ("string" or "char", "toLowerCase") => "ToLowerInvariant",
            _ => null,
        };

    /// <summary>The expression for a constant that has no .NET twin.</summary>
    public static string? Constant(ITypeSymbol? type, string word) =>
        (type?.SpecialType, word) switch
        {
            (SpecialType.System_Boolean, "TRUE") => "true",
            (SpecialType.System_Boolean, "FALSE") => "false",
            (_, "TYPE") when type.IsPrimitive() => $"typeof({type!.ToDisplayString()})",
            _ => null,
        };
}
