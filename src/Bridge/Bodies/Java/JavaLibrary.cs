using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The methods of <c>java.lang</c> whose .NET twins have other names, or the same name and another meaning.</summary>
internal static class JavaLibrary
{
    private const string Invariant = "global::System.Globalization.CultureInfo.InvariantCulture";

    public static bool IsPrimitive(ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_Double;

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
            (_, "TYPE") when IsPrimitive(type) => $"typeof({type!.ToDisplayString()})",
            _ => null,
        };

    /// <summary>Null if the call is none of these.</summary>
    public static IEnumerable<Edit>? Rewrite(
        ITypeSymbol type,
        string word,
        InvocationExpressionSyntax call,
        ExpressionSyntax receiver,
        SemanticModel model
    )
    {
        var arguments = call.ArgumentList.Arguments;
        var plain = type
            is INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                TypeArguments: [var inner]
            }
            ? inner
            : type;
        var isPrimitive = IsPrimitive(plain);
        var isString = type.SpecialType == SpecialType.System_String;
        var unwrapped = word.EndsWith("Value", StringComparison.Ordinal)
            ? word[..^"Value".Length].Replace("boolean", "bool", StringComparison.Ordinal)
            : "";
        var unwraps =
            unwrapped
            is "bool"
                or "char"
                or "byte"
                or "sbyte"
                or "short"
                or "ushort"
                or "int"
                or "uint"
                or "long"
                or "ulong"
                or "float"
                or "double";

        // Java's format strings and regular expressions are not .NET's, so these stay errors.
        if (isString && word is "format" or "split")
        {
            return [];
        }

        var first = arguments.Count > 0 ? model.GetTypeInfo(arguments[0].Expression).Type : null;
        var rounds = word == "round" && type.ToDisplayString() == "System.Math";
        if (
            arguments is [var only]
            && (
                rounds
                || (
                    plain.SpecialType == SpecialType.System_Boolean
                    && (
                        word == "parseBoolean" || (word == "valueOf" && first?.SpecialType == SpecialType.System_String)
                    )
                )
            )
        )
        {
            var (before, after) = rounds
                ? (
                    $"(({(first?.SpecialType is SpecialType.System_Double ? "long" : "int")})global::System.Math.Floor(0.5 + (",
                    ")))"
                )
                : ("\"true\".Equals(", ", global::System.StringComparison.OrdinalIgnoreCase)");
            return first is { TypeKind: TypeKind.Error }
                ? []
                : [new Edit(call.SpanStart, only.SpanStart, before), new Edit(only.Span.End, call.Span.End, after)];
        }

        if (arguments is [var value] && (isString ? word == "valueOf" : isPrimitive && word == "toString"))
        {
            return
            [
                new Edit(call.SpanStart, value.SpanStart, "global::System.Convert.ToString((object)("),
                new Edit(value.Span.End, call.Span.End, $") ?? \"null\", {Invariant})"),
            ];
        }

        // What goes before the receiver, then in place of what lies between it and each argument, and after the last.
        string[]? parts = (word, arguments.Count) switch
        {
            (_, 0) when unwraps && isPrimitive => [$"(({unwrapped})", ")"],
            (_, 0) when unwraps && type.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType =>
                unwrapped is "bool" or "char"
                    ? [$"(({unwrapped})", ")"]
                    :
                    [
                        "(",
                        $" switch {{ long __n => ({unwrapped})__n, var __n => ({unwrapped})global::System.Convert.ToDouble(__n, {Invariant}) }})",
                    ],
            ("valueOf", 1) when model.GetTypeInfo(arguments[0].Expression).Type is { TypeKind: TypeKind.Error } => null,
            ("valueOf", 1)
                when isPrimitive
                    && model.GetTypeInfo(arguments[0].Expression).Type?.SpecialType != SpecialType.System_String =>
            [
                "((",
                ")(",
                "))",
            ],
            (_, 1) when isPrimitive && (word == "valueOf" || word.StartsWith("parse", StringComparison.Ordinal)) =>
            [
                "",
                ".Parse(",
                $", {Invariant})",
            ],
            ("printStackTrace", 0) when JavaMembers.IsException(type) =>
            [
                "global::System.Console.Error.WriteLine(",
                ")",
            ],
            ("charAt", 1) when isString => ["", "[", "]"],
            ("substring", 2) when isString => ["", "[(", ")..(", ")]"],
            ("isEmpty", 0) when isString => ["(", ".Length == 0)"],
            ("concat", 1) when isString => ["(", " + (", "))"],
            ("equalsIgnoreCase", 1) when isString =>
            [
                "",
                ".Equals(",
                ", global::System.StringComparison.OrdinalIgnoreCase)",
            ],
            ("compareTo", 1) when isString => ["string.CompareOrdinal(", ", ", ")"],
            _ => null,
        };
        if (parts is null)
        {
            return null;
        }

        var gaps = arguments
            .Select(argument => argument.Span)
            .Prepend(receiver.Span)
            .Select(
                (span, i) =>
                    new Edit(span.End, i < arguments.Count ? arguments[i].SpanStart : call.Span.End, parts[i + 1])
            );
        return gaps.Prepend(new Edit(receiver.SpanStart, receiver.SpanStart, parts[0]));
    }
}
