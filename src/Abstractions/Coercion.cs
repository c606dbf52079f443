using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Plastic.Abstractions;

/// <summary>Converts an event's context value to the type that a handler names, in the invariant culture.</summary>
internal static class Coercion
{
    private static readonly (Type Type, string CSharp, string Java)[] BuiltIn =
    [
        (typeof(bool), "bool", "Boolean"),
        (typeof(byte), "byte", "Byte"),
        (typeof(sbyte), "sbyte", "SByte"),
        (typeof(char), "char", "Character"),
        (typeof(short), "short", "Short"),
        (typeof(ushort), "ushort", "UInt16"),
        (typeof(int), "int", "Integer"),
        (typeof(uint), "uint", "UInt32"),
        (typeof(long), "long", "Long"),
        (typeof(ulong), "ulong", "UInt64"),
        (typeof(float), "float", "Float"),
        (typeof(double), "double", "Double"),
        (typeof(decimal), "decimal", "Decimal"),
        (typeof(string), "string", "String"),
        (typeof(object), "object", "Object"),
    ];

    public static object? To(object? value, string typeName)
    {
        var name = typeName.Replace(" ", "", StringComparison.Ordinal);
        if (value is not null && IsInstance(value, name.TrimEnd('?')))
        {
            return value;
        }

        var type = Find(name.TrimEnd('?'));
        if (value is null)
        {
            return type is { IsValueType: true } && !name.EndsWith('?')
                ? throw new InvalidCastException("it is null.")
                : null;
        }

        return type switch
        {
            null => throw new InvalidCastException($"it is a {value.GetType()}, and no loaded type has that name."),
            _ when type.IsInstanceOfType(value) => value,
            _ when type == typeof(string) => Convert.ToString(value, CultureInfo.InvariantCulture),
            _ when value is string text => TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text),
            { IsEnum: true } => Enum.ToObject(type, value),
            _ => Convert.ChangeType(value, type, CultureInfo.InvariantCulture),
        };
    }

    // By name, because the handler's type may live in a load context that this assembly cannot see.
    private static bool IsInstance(object value, string name)
    {
        var types = new List<Type>(value.GetType().GetInterfaces());
        for (var type = value.GetType(); type is not null; type = type.BaseType)
        {
            types.Add(type);
        }

        return types.Exists(type => NameOf(type) == name);
    }

    private static string NameOf(Type type)
    {
        if (type.IsArray)
        {
            return $"{NameOf(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]";
        }

        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return NameOf(underlying) + "?";
        }

        return type.IsGenericType
            ? $"{Regex.Replace(type.GetGenericTypeDefinition().FullName!, "`[0-9]+", "").Replace('+', '.')}<{string.Join(",", type.GenericTypeArguments.Select(NameOf))}>"
            : Array.Find(BuiltIn, entry => entry.Type == type).CSharp ?? type.FullName!.Replace('+', '.');
    }

    private static Type? Find(string name)
    {
        var builtIn = Array
            .Find(BuiltIn, entry => name == entry.CSharp || name == entry.Java || name == "java.lang." + entry.Java)
            .Type;
        if (builtIn is not null || name == "boolean")
        {
            return builtIn ?? typeof(bool);
        }

        // Newest first: a transformed assembly is loaded after the host's copy of it.
        var assemblies = AppDomain.CurrentDomain.GetAssemblies().AsEnumerable().Reverse().ToList();
        for (var dot = name.Length; dot > 0; dot = name.LastIndexOf('.'))
        {
            name = dot == name.Length ? name : $"{name[..dot]}+{name[(dot + 1)..]}";
            if (
                assemblies.Select(assembly => assembly.GetType(name)).FirstOrDefault(type => type is not null) is
                { } found
            )
            {
                return found;
            }
        }

        return null;
    }
}
