using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Writes the attributes that metadata stores as flags or in tables of their own.</summary>
internal static class FlagAttributes
{
    private const string Interop = KnownAttributes.Interop;

    public static IEnumerable<string> Of(ICustomAttributeProvider target) =>
        target switch
        {
            TypeDefinition type => Of(type),
            FieldDefinition field => Of(field),
            MethodDefinition { IsPreserveSig: true, DeclaringType.IsInterface: true } => [Interop + "PreserveSig"],
            ParameterDefinition parameter => Of(parameter),
            MethodReturnType result => Marshalling(result),
            _ => [],
        };

    private static IEnumerable<string> Of(TypeDefinition type)
    {
        if (type.IsImport)
        {
            yield return Interop + "ComImport";
        }

        // The layout of private fields is private state, like the fields themselves.
        if (type.IsEnum || !type.Fields.Any(field => !field.IsStatic && field.IsVisible()))
        {
            yield break;
        }

        var kind = type switch
        {
            { IsExplicitLayout: true } => "Explicit",
            { IsSequentialLayout: true } => "Sequential",
            _ => "Auto",
        };
        var options =
            When(type.IsUnicodeClass, ", CharSet=Unicode")
            + When(type.IsAutoClass, ", CharSet=Auto")
            + When(type.PackingSize > 0, $", Pack={type.PackingSize}")
            + When(type.ClassSize > 0, $", Size={type.ClassSize}");
        var usualKind = type.IsValueType ? "Sequential" : "Auto";
        if (kind != usualKind || options != "")
        {
            yield return $"{Interop}StructLayout({kind}{options})";
        }
    }

    private static List<string> Of(FieldDefinition field)
    {
        var attributes = Marshalling(field);
        if (field.IsNotSerialized)
        {
            attributes.Add("System.NonSerialized");
        }

        if (field.DeclaringType.IsExplicitLayout && !field.IsStatic)
        {
            attributes.Add($"{Interop}FieldOffset({field.Offset})");
        }

        return attributes;
    }

    // The keywords "in", "out" and "ref readonly" set the same flags, and say so themselves.
    private static List<string> Of(ParameterDefinition parameter)
    {
        var attributes = Marshalling(parameter);
        var isOutKeyword = parameter.ParameterType.WithoutModifiers().IsByReference && !parameter.IsIn;
        if (parameter.IsIn && !parameter.HasMarker("IsReadOnly") && !parameter.HasMarker("RequiresLocation"))
        {
            attributes.Add(Interop + "In");
        }

        if (parameter.IsOut && !isOutKeyword)
        {
            attributes.Add(Interop + "Out");
        }

        return attributes;
    }

    private static List<string> Marshalling(IMarshalInfoProvider target)
    {
        if (!target.HasMarshalInfo)
        {
            return [];
        }

        var details = target.MarshalInfo switch
        {
            ArrayMarshalInfo array =>
                $", {array.ElementType}, {Literals.Of(array.Size)}, {Literals.Of(array.SizeParameterIndex)}",
            FixedArrayMarshalInfo array => $", {array.ElementType}, {Literals.Of(array.Size)}",
            FixedSysStringMarshalInfo text => $", {Literals.Of(text.Size)}",
            SafeArrayMarshalInfo array => $", {array.ElementType}",
            CustomMarshalInfo custom => $", {Literals.Of(custom.ManagedType?.FullName)}, {Literals.Of(custom.Cookie)}",
            _ => "",
        };
        return [$"{Interop}MarshalAs({target.MarshalInfo.NativeType}{details})"];
    }

    private static string When(bool condition, string text) => condition ? text : "";
}
