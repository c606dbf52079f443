using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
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

    /// <summary>Whether the exception is one by which a conversion fails.</summary>
    public static bool IsFailure(Exception exception) =>
        exception
            is FormatException
                or InvalidCastException
                or OverflowException
                or ArgumentException
                or NotSupportedException;

    public static object? To(object? value, string typeName)
    {
        var name = JavaTypes.Translate(typeName.Replace(" ", "", StringComparison.Ordinal), isTaken: _ => true);
        if (value is not null && IsInstance(value, name.TrimEnd('?')))
        {
            return value;
        }

        var type = Find(name.TrimEnd('?'));
        if (value is null)
        {
            if (type is { IsValueType: true } && !name.EndsWith('?'))
            {
                throw new InvalidCastException("it is null.");
            }

            return null;
        }

        if (type is null)
        {
            throw new InvalidCastException($"it is a {value.GetType()}, and no loaded type has that name.");
        }

        return To(value, type);
    }

    public static object? To(object? value, Type type)
    {
        if (value is not null)
        {
            return Change(value, Nullable.GetUnderlyingType(type) ?? type);
        }

        if (type.IsValueType && Nullable.GetUnderlyingType(type) is null)
        {
            throw new InvalidCastException("it is null.");
        }

        return null;
    }

    private static object? Change(object value, Type type) =>
        type switch
        {
            _ when type.IsInstanceOfType(value) => value,
            _ when type == typeof(string) => Convert.ToString(value, CultureInfo.InvariantCulture),
            _ when value is string text => Parse(text, type),
            { IsEnum: true } => Enum.ToObject(type, value),
            _ => Convert.ChangeType(value, type, CultureInfo.InvariantCulture),
        };

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "The warning is about the converter of Nullable<T>, and the callers have taken T out of that."
    )]
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2067",
        Justification = "A converter is built in, or is named by an attribute that keeps its constructors."
    )]
    private static object? Parse(string text, Type type) =>
        TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text);

    // Compares names, because the handler's type may live in a load context that this assembly cannot see.
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "The trimmer keeps an interface that a handler takes, on every class that is instantiated."
    )]
    private static bool IsInstance(object value, string name)
    {
        var types = new List<Type>(value.GetType().GetInterfaces());
        for (var type = value.GetType(); type is not null; type = type.BaseType)
        {
            types.Add(type);
        }

        return types.Exists(type => NameOf(type) == name);
    }

    /// <summary>The type in C#'s spelling, without spaces.</summary>
    public static string NameOf(Type type)
    {
        if (type.IsArray)
        {
            return $"{NameOf(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]";
        }

        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return NameOf(underlying) + "?";
        }

        if (type.IsGenericType)
        {
            var definition = Regex.Replace(type.GetGenericTypeDefinition().FullName!, "`[0-9]+", "");
            return $"{definition.Replace('+', '.')}<{string.Join(",", type.GenericTypeArguments.Select(NameOf))}>";
        }

        return Array.Find(BuiltIn, entry => entry.Type == type).CSharp ?? type.FullName!.Replace('+', '.');
    }

    private static Type? Find(string name)
    {
        foreach (var (type, cSharp, java) in BuiltIn)
        {
            string[] spellings = [cSharp, java, "java.lang." + java];
            if (spellings.Contains(name))
            {
                return type;
            }
        }

        return FindLoaded(name);
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "A handler's parameter keeps its type. A type that is not found is reported by name."
    )]
    private static Type? FindLoaded(string name)
    {
        // Newest first: a transformed assembly is loaded after the host's copy of it.
        var assemblies = AppDomain.CurrentDomain.GetAssemblies().AsEnumerable().Reverse().ToList();
        while (true)
        {
            var found = assemblies.Select(assembly => assembly.GetType(name)).FirstOrDefault(type => type is not null);
            var dot = name.LastIndexOf('.');
            if (found is not null || dot <= 0)
            {
                return found;
            }

            // The last dot may stand before the name of a nested type.
            name = $"{name[..dot]}+{name[(dot + 1)..]}";
        }
    }
}
