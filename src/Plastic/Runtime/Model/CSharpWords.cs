namespace Plastic.Model;

/// <summary>C#'s keywords and identifiers.</summary>
internal static class CSharpWords
{
    private static readonly string[] Aliases =
    [
        "void",
        "object",
        "string",
        "bool",
        "char",
        "sbyte",
        "byte",
        "short",
        "ushort",
        "int",
        "uint",
        "long",
        "ulong",
        "float",
        "double",
        "decimal",
        "nint",
        "nuint",
    ];

    private static readonly string[] AliasedTypes =
    [
        "System.Void",
        "System.Object",
        "System.String",
        "System.Boolean",
        "System.Char",
        "System.SByte",
        "System.Byte",
        "System.Int16",
        "System.UInt16",
        "System.Int32",
        "System.UInt32",
        "System.Int64",
        "System.UInt64",
        "System.Single",
        "System.Double",
        "System.Decimal",
        "System.IntPtr",
        "System.UIntPtr",
    ];

    private static readonly HashSet<string> Keywords = new(
        (
            "abstract as base bool break byte case catch char checked class const continue decimal default delegate "
            + "do double else enum event explicit extern false finally fixed float for foreach goto if implicit in "
            + "int interface internal is lock long namespace new null object operator out override params private "
            + "protected public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch "
            + "this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while"
        ).Split(' ')
    );

    public static string? AliasOf(string typeName)
    {
        var index = Array.IndexOf(AliasedTypes, typeName);
        return index >= 0 ? Aliases[index] : null;
    }

    public static TypeRef? TypeOf(string alias)
    {
        var index = Array.IndexOf(Aliases, alias);
        var isValueType = alias is not ("object" or "string");
        return index >= 0 ? TypeRef.Named(AliasedTypes[index], "System.Runtime", isValueType) : null;
    }

    public static bool IsKeyword(string word) => Keywords.Contains(word);

    public static bool IsIdentifierPart(char c) => c == '_' || char.IsLetterOrDigit(c);

    public static bool IsIdentifier(string name) =>
        name.Length > 0 && !char.IsDigit(name[0]) && name.All(IsIdentifierPart);

    /// <summary>The nearest valid identifier to any text.</summary>
    public static string ToIdentifier(string text)
    {
        var name = string.Concat(text.Select(c => IsIdentifierPart(c) ? c : '_'));
        return IsIdentifier(name) && !IsKeyword(name) ? name : "_" + name;
    }
}
