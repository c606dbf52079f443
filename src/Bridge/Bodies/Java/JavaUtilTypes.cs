using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The names of <c>java.util</c>'s collections, raw or with type arguments.</summary>
internal static class JavaUtilTypes
{
    private const string Package = "java.util.";
    private const string Plain = "global::System.Collections.";
    private const string Generic = Plain + "Generic.";

    private static readonly Dictionary<string, (string Raw, string Generic)> Types = new()
    {
        ["List"] = (Plain + "IList", Generic + "IList"),
        ["Map"] = (Plain + "IDictionary", Generic + "IDictionary"),
        ["Set"] = (Plain + "IEnumerable", Generic + "ICollection"),
        ["Collection"] = (Plain + "IEnumerable", Generic + "ICollection"),
        ["ArrayList"] = (Generic + "List<object>", Generic + "List"),
        ["HashMap"] = (Generic + "Dictionary<object, object>", Generic + "Dictionary"),
        ["HashSet"] = (Generic + "HashSet<object>", Generic + "HashSet"),
        ["Iterator"] = (HelperSources.Prefix + "JavaIterator", HelperSources.Prefix + "JavaIterator"),
        ["Map.Entry"] = (HelperSources.Prefix + "JavaEntry", HelperSources.Prefix + "JavaEntry"),
    };

    /// <summary>Translates the dotted name that starts here. Null if it is not of <c>java.util</c>.</summary>
    public static List<Edit>? Translate(BoundBody body, SimpleNameSyntax first)
    {
        var parts = PartsFrom(first);
        for (var count = parts.Count; count > 0; count--)
        {
            var name = NameOf(parts.Take(count));
            if (
                Types.TryGetValue(
                    name.StartsWith(Package, StringComparison.Ordinal) ? name[Package.Length..] : name,
                    out var type
                )
            )
            {
                return Replace(body, first, parts[count - 1], type);
            }
        }

        if (!NameOf(parts).StartsWith(Package, StringComparison.Ordinal))
        {
            return null;
        }

        return body.Java.Refuse(
            first,
            $"{NameOf(parts.Take(3))} is not translated. "
                + "Write its .NET twin, such as a type of System.Collections.Generic, or LINQ."
        );
    }

    private static string NameOf(IEnumerable<SimpleNameSyntax> parts) =>
        string.Join('.', parts.Select(part => part.Identifier.Text));

    private static List<SimpleNameSyntax> PartsFrom(SimpleNameSyntax first)
    {
        List<SimpleNameSyntax> parts = [first];
        foreach (var outer in first.Ancestors().TakeWhile(outer => outer.SpanStart == first.SpanStart))
        {
            var next = (outer as QualifiedNameSyntax)?.Right ?? (outer as MemberAccessExpressionSyntax)?.Name;
            if (next is null)
            {
                break;
            }

            parts.Add(next);
        }

        return parts;
    }

    private static List<Edit> Replace(
        BoundBody body,
        SimpleNameSyntax first,
        SimpleNameSyntax last,
        (string Raw, string Generic) type
    )
    {
        var whole = first == last ? first : last.Parent!;
        if (whole.Parent.IsKind(SyntaxKind.IsExpression) && last.Identifier.Text != "Map")
        {
            return body.Java.Refuse(
                first,
                $"No one .NET type is every {last.Identifier.Text}. Write the type that is meant: x is IList<string>."
            );
        }

        if (last is GenericNameSyntax { IsUnboundGenericName: true })
        {
            return body.Java.Refuse(
                first,
                "A diamond is not translated. Write the type arguments: new List<string>()."
            );
        }

        return
        [
            new Edit(first.SpanStart, last.Identifier.Span.End, last is GenericNameSyntax ? type.Generic : type.Raw),
        ];
    }
}
