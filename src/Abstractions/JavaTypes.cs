using System.Text;

namespace Plastic.Abstractions;

/// <summary>
/// The .NET types that Java's names stand for, in events, signatures and bodies. The bridge compiles this file too.
/// </summary>
internal static class JavaTypes
{
    private const string Prefix = "java.lang.";
    private const string UtilPrefix = "java.util.";
    private const string Plain = "System.Collections.";
    private const string Generic = Plain + "Generic.";

    /// <summary>The collections of <c>java.util</c>, without type arguments and with them.</summary>
    public static readonly Dictionary<string, (string Raw, string Generic)> Collections = new()
    {
        ["List"] = (Plain + "IList", Generic + "IList"),
        ["Map"] = (Plain + "IDictionary", Generic + "IDictionary"),
        ["Set"] = (Plain + "IEnumerable", Generic + "ICollection"),
        ["Collection"] = (Plain + "IEnumerable", Generic + "ICollection"),
        ["ArrayList"] = (Generic + "List<object>", Generic + "List"),
        ["HashMap"] = (Generic + "Dictionary<object, object>", Generic + "Dictionary"),
        ["HashSet"] = (Generic + "HashSet<object>", Generic + "HashSet"),
    };

    private static readonly Dictionary<string, string> Names = new()
    {
        ["boolean"] = "bool",
        ["Boolean"] = "bool",
        ["Byte"] = "byte",
        ["Character"] = "char",
        ["Short"] = "short",
        ["Integer"] = "int",
        ["Long"] = "long",
        ["Float"] = "float",
        ["Double"] = "double",
        ["Void"] = "void",
        ["String"] = "string",
        ["CharSequence"] = "string",
        ["Object"] = "object",
        ["Number"] = "System.ValueType",
        ["Class"] = "System.Type",
        ["Math"] = "System.Math",
        ["Comparable"] = "System.IComparable",
        ["StringBuilder"] = "System.Text.StringBuilder",
        ["StringBuffer"] = "System.Text.StringBuilder",
        ["Throwable"] = "System.Exception",
        ["Error"] = "System.Exception",
        ["Exception"] = "System.Exception",
        ["RuntimeException"] = "System.Exception",
        ["ArithmeticException"] = "System.ArithmeticException",
        ["AssertionError"] = "System.InvalidProgramException",
        ["ClassNotFoundException"] = "System.TypeLoadException",
        ["IOException"] = "System.IO.IOException",
        ["NoSuchFieldException"] = "System.MissingFieldException",
        ["NoSuchMethodException"] = "System.MissingMethodException",
        ["StringIndexOutOfBoundsException"] = "System.ArgumentOutOfRangeException",
        ["ArrayIndexOutOfBoundsException"] = "System.IndexOutOfRangeException",
        ["IndexOutOfBoundsException"] = "System.IndexOutOfRangeException",
        ["ClassCastException"] = "System.InvalidCastException",
        ["IllegalArgumentException"] = "System.ArgumentException",
        ["IllegalStateException"] = "System.InvalidOperationException",
        ["InterruptedException"] = "System.Threading.ThreadInterruptedException",
        ["NullPointerException"] = "System.NullReferenceException",
        ["NumberFormatException"] = "System.FormatException",
        ["SecurityException"] = "System.Security.SecurityException",
        ["UnsupportedOperationException"] = "System.NotSupportedException",
    };

    /// <summary>
    /// The Java names that several share with one .NET type, other than the one that workers are given.
    /// </summary>
    private static readonly string[] Synonyms =
    [
        "CharSequence",
        "Number",
        "StringBuffer",
        "Throwable",
        "Error",
        "RuntimeException",
        "AssertionError",
        "ArrayIndexOutOfBoundsException",
        "Void",
    ];

    /// <summary>
    /// A type's name as Java has it: <c>boolean</c>, <c>java.lang.String[]</c>. A type that Java lacks keeps its name,
    /// and so does every generic or nullable one.
    /// </summary>
    public static string InJava(string typeName)
    {
        var element = typeName;
        while (element.EndsWith("[]", StringComparison.Ordinal))
        {
            element = element[..^2];
        }

        var name = Names
            .Where(pair => pair.Value == element && !IsWrapper(pair.Key) && !Synonyms.Contains(pair.Key))
            .Select(pair => pair.Key)
            .FirstOrDefault();
        var qualified = name switch
        {
            null => element,
            "boolean" => name,
            "IOException" => "java.io.IOException",
            _ => Prefix + name,
        };
        return qualified + typeName[element.Length..];
    }

    /// <summary>Whether this is the simple name of a class that wraps a primitive, such as <c>Integer</c>.</summary>
    public static bool IsWrapper(string name) =>
        name is "Boolean" or "Byte" or "Character" or "Short" or "Integer" or "Long" or "Float" or "Double";

    /// <summary>The name without its package, or null if that is not one that is translated.</summary>
    public static string? Unqualified(string name)
    {
        if (name == "java.io.IOException")
        {
            return "IOException";
        }

        return name.StartsWith(Prefix, StringComparison.Ordinal) ? name[Prefix.Length..] : null;
    }

    /// <summary>The type as a body must spell it, or null if the name is not one of Java's.</summary>
    public static string? InSource(string name)
    {
        var type = Names.GetValueOrDefault(name);
        return type?.Contains('.') == true ? "global::" + type : type;
    }

    /// <summary>Translates each Java name in a type's name.</summary>
    /// <param name="typeName">The name.</param>
    /// <param name="isTaken">Whether a name without a package means a .NET type already, and so stays.</param>
    public static string Translate(string typeName, Func<string, bool> isTaken) =>
        ReplaceNames(typeName, (word, hasArguments) =>
        {
            var isUtil = word.StartsWith(UtilPrefix, StringComparison.Ordinal);
            if (isUtil && Collections.TryGetValue(word[UtilPrefix.Length..], out var collection))
            {
                return hasArguments ? collection.Generic : collection.Raw;
            }

            var simple = Unqualified(word);
            if (!Names.TryGetValue(simple ?? word, out var type))
            {
                return word;
            }

            var isCertainlyJava = simple is not null || word == "boolean";
            return isCertainlyJava || !isTaken(word) ? type : word;
        });

    /// <summary>Replaces each dotted name, and keeps the brackets, commas and spaces between them.</summary>
    private static string ReplaceNames(string typeName, Func<string, bool, string> replace)
    {
        var result = new StringBuilder();
        var start = 0;
        while (start < typeName.Length)
        {
            var end = start + 1;
            while (IsNamePart(typeName[start]) && end < typeName.Length && IsNamePart(typeName[end]))
            {
                end++;
            }

            var hasArguments = end < typeName.Length && typeName[end] == '<';
            result.Append(replace(typeName[start..end], hasArguments));
            start = end;
        }

        return result.ToString();
    }

    private static bool IsNamePart(char c) => c is '.' or '_' or '+' || char.IsLetterOrDigit(c);
}
