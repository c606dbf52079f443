using System.Globalization;
using System.Text;

namespace Plastic.Model;

/// <summary>Spells a type as C# source.</summary>
internal static class TypeNameWriter
{
    public static string Write(TypeRef type) =>
        type.Kind switch
        {
            TypeKind.Named when type.Name == "System.Nullable`1" && type.Arguments.Length == 1 => Write(type.Element)
                + "?",
            TypeKind.Named => CSharpWords.AliasOf(type.Name) ?? Named(type),
            TypeKind.Array => Array(type),
            TypeKind.ByRef => "ref " + Write(type.Element),
            TypeKind.Pointer => Write(type.Element) + "*",
            TypeKind.FunctionPointer => $"delegate*{(type.Number == 0 ? "" : " unmanaged")}<{List(type.Arguments)}>",
            _ => type.Name,
        };

    public static string List(TypeRef[] types) => string.Join(", ", System.Array.ConvertAll(types, Write));

    // C# puts the outermost rank first, where metadata puts it last.
    private static string Array(TypeRef type)
    {
        var ranks = new StringBuilder();
        for (; type.Kind == TypeKind.Array; type = type.Element)
        {
            ranks.Append('[').Append(',', Math.Max(type.Number - 1, 0)).Append(']');
        }

        return Write(type) + ranks;
    }

    // Metadata gives a nested type the arguments of all its enclosing types, in one list.
    private static string Named(TypeRef type)
    {
        var text = new StringBuilder();
        var used = 0;
        foreach (var segment in type.Name.Split('.', '+'))
        {
            var arity = ArityOf(segment);
            var name = arity > 0 ? segment[..segment.LastIndexOf('`')] : segment;
            text.Append(text.Length == 0 ? "" : ".");
            text.Append(CSharpWords.IsKeyword(name) ? "@" + name : name);
            if (arity > 0)
            {
                var hasArguments = used + arity <= type.Arguments.Length;
                var arguments = hasArguments ? List(type.Arguments[used..(used + arity)]) : new string(',', arity - 1);
                text.Append('<').Append(arguments).Append('>');
                used += arity;
            }
        }

        return text.ToString();
    }

    private static int ArityOf(string segment)
    {
        var tick = segment.LastIndexOf('`');
        if (tick >= 0 && int.TryParse(segment.AsSpan(tick + 1), CultureInfo.InvariantCulture, out var arity))
        {
            return arity;
        }

        return 0;
    }
}
