using System.Text;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The .NET types that Java's names stand for. Signatures use this too, so it needs no Roslyn.</summary>
internal static class JavaTypes
{
    private const string Prefix = "java.lang.";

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

    /// <summary>The name without its package, or null if that is not one that is translated.</summary>
    public static string? Unqualified(string name) =>
        name == "java.io.IOException" ? "IOException"
        : name.StartsWith(Prefix, StringComparison.Ordinal) ? name[Prefix.Length..]
        : null;

    /// <summary>The type as a body must spell it, or null if the name is not one of Java's.</summary>
    public static string? InSource(string name) =>
        Names.GetValueOrDefault(name) is { } type && type.Contains('.')
            ? "global::" + type
            : Names.GetValueOrDefault(name);

    /// <summary>Translates each Java name in a type's name. One without its prefix stays if <paramref name="isTaken"/> says that it means something already.</summary>
    public static string Translate(string typeName, Func<string, bool> isTaken)
    {
        var result = new StringBuilder();
        for (var at = 0; at < typeName.Length; )
        {
            var end = at + 1;
            while (IsNamePart(typeName[at]) && end < typeName.Length && IsNamePart(typeName[end]))
            {
                end++;
            }

            var word = typeName[at..end];
            var simple = Unqualified(word);
            result.Append(
                Names.TryGetValue(simple ?? word, out var type)
                && (simple is not null || word == "boolean" || !isTaken(word))
                    ? type
                    : word
            );
            at = end;
        }

        return result.ToString();
    }

    private static bool IsNamePart(char c) => c is '.' or '_' or '+' || char.IsLetterOrDigit(c);
}
