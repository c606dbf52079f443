using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>Spells the arguments of attributes.</summary>
internal static class AttributeValues
{
    /// <param name="argument">The argument.</param>
    /// <param name="showsType">Whether a number that is no int gets a cast to its type.</param>
    public static string Write(CustomAttributeArgument argument, bool showsType)
    {
        switch (argument.Value)
        {
            case CustomAttributeArgument boxed:
                return Write(boxed, showsType);
            case CustomAttributeArgument[] { Length: 0 }:
                return $"new {TypeNameWriter.Plain(argument.Type.GetElementType())}[0]";
            case CustomAttributeArgument[] elements:
                var values = elements.Select(element => Write(element, showsType && !element.Type.IsPrimitive));
                return $"new {TypeNameWriter.Plain(argument.Type)} {{ {string.Join(", ", values)} }}";
            case TypeReference type:
                var name = TypeNameWriter.Plain(type);
                return SyntaxFactory.ParseTypeName(name).ContainsDiagnostics
                    ? Literals.Of(type.FullName)
                    : $"typeof({name})";
            case not (null or string)
                when !argument.Type.IsPrimitive && argument.Type.Resolve() is { IsEnum: true } type:
                return EnumValue(type, argument.Value);
            default:
                return showsType ? Literals.Typed(argument.Value) : Literals.Of(argument.Value);
        }
    }

    private static string EnumValue(TypeDefinition type, object value)
    {
        var typeName = TypeNameWriter.Plain(type);
        string NameOf(FieldDefinition member) => $"{typeName}.{Literals.Identifier(member.Name)}";

        var bits = Bits(value);
        var flags = type.Fields.Where(field => field.HasConstant && (Bits(field.Constant) & ~bits) == 0).ToList();
        if (flags.Find(flag => Bits(flag.Constant) == bits) is { } exact)
        {
            return NameOf(exact);
        }

        var covered = flags.Aggregate(0L, (all, flag) => all | Bits(flag.Constant));
        return flags.Count > 0 && covered == bits
            ? string.Join(" | ", flags.Select(NameOf))
            : $"({typeName})({Literals.Of(value)})";
    }

    private static long Bits(object constant) =>
        constant is ulong large ? unchecked((long)large) : Convert.ToInt64(constant, CultureInfo.InvariantCulture);
}
