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
            var tick = segment.LastIndexOf('`');
            var arity =
                tick >= 0 && int.TryParse(segment.AsSpan(tick + 1), CultureInfo.InvariantCulture, out var count)
                    ? count
                    : 0;
            var name = arity > 0 ? segment[..tick] : segment;
            text.Append(text.Length == 0 ? "" : ".").Append(CSharpWords.IsKeyword(name) ? "@" : "").Append(name);
            if (arity > 0)
            {
                text.Append('<')
                    .Append(
                        used + arity <= type.Arguments.Length
                            ? List(type.Arguments[used..(used + arity)])
                            : new string(',', arity - 1)
                    )
                    .Append('>');
                used += arity;
            }
        }

        return text.ToString();
    }
}
