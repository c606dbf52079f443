namespace Plastic.LegacyApi;

/// <summary>Text about types, for bodies. Each result compiles in a body.</summary>
public static class TransformUtils
{
    private static readonly Primitive[] Primitives =
    [
        new("bool", "System.Boolean", "boolean", "false"),
        new("char", "System.Char", "char", "'\\0'"),
        new("byte", "System.Byte", "byte", "(byte)0"),
        new("sbyte", "System.SByte", "sbyte", "(sbyte)0"),
        new("short", "System.Int16", "short", "(short)0"),
        new("ushort", "System.UInt16", "ushort", "(ushort)0"),
        new("int", "System.Int32", "int", "0"),
        new("uint", "System.UInt32", "uint", "0U"),
        new("long", "System.Int64", "long", "0L"),
        new("ulong", "System.UInt64", "ulong", "0UL"),
        new("float", "System.Single", "float", "0.0f"),
        new("double", "System.Double", "double", "0.0d"),
    ];

    /// <summary>Whether the type is a number, a char or a bool.</summary>
    public static bool IsPrimitive(string type) => Find(type) is not null;

    /// <summary>
    /// The type to cast an object to, to get a value of this type. In .NET a primitive is its own wrapper.
    /// </summary>
    public static string GetWrapperTypeName(string type) => Find(type)?.Wrapper ?? type;

    /// <summary>
    /// The method that takes a primitive out of its wrapper, such as <c>intValue</c>; null for any other type.
    /// </summary>
    public static string? GetUnwrapperMethodName(string type) => Find(type) is { } found ? found.Java + "Value" : null;

    /// <summary>
    /// The type's default value. For a type that is not primitive, that is a <c>default</c> expression, since it may be
    /// a struct.
    /// </summary>
    public static string GetDefaultValue(string type)
    {
        if (Find(type) is { } primitive)
        {
            return primitive.Default;
        }

        var isNull = type is "string" or "object" or "void" or "java.lang.String" or "java.lang.Object";
        return isNull ? "null" : $"default({type})";
    }

    private static Primitive? Find(string type)
    {
        ArgumentNullException.ThrowIfNull(type);
        return Array.Find(Primitives, primitive =>
            type == primitive.Name || type == primitive.Wrapper || type == primitive.Java
        );
    }

    private sealed record Primitive(string Name, string Wrapper, string Java, string Default);
}
