using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Abstractions;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The names of <c>java.util</c>'s collections, raw or with type arguments.</summary>
internal static class JavaUtilTypes
{
    private const string Package = "java.util.";

    private static readonly Dictionary<string, (string Raw, string Generic)> Types = new(
        JavaTypes.Collections.ToDictionary(
            pair => pair.Key,
            pair => ("global::" + pair.Value.Raw, "global::" + pair.Value.Generic)
        )
    )
    {
        ["Iterator"] = (HelperSources.Prefix + "JavaIterator", HelperSources.Prefix + "JavaIterator"),
        ["Map.Entry"] = (HelperSources.Prefix + "JavaEntry", HelperSources.Prefix + "JavaEntry"),
    };

    /// <summary>What to write in place of the common types that are not translated.</summary>
    private static readonly Dictionary<string, string> Twins = new()
    {
        ["Arrays"] = "new List<string> { a, b }, or a method of Array",
        ["Collections"] = "a method of List<T>, such as Sort(), or LINQ",
        ["LinkedList"] = "new List<string>(), or new Queue<string>()",
        ["LinkedHashMap"] = "new OrderedDictionary<string, object>(), which needs .NET 9",
        ["LinkedHashSet"] = "new List<string>(), and test Contains before Add",
        ["TreeMap"] = "new SortedDictionary<string, object>(StringComparer.Ordinal)",
        ["TreeSet"] = "new SortedSet<string>(StringComparer.Ordinal)",
        ["NoSuchElementException"] = "InvalidOperationException",
        ["ConcurrentModificationException"] = "InvalidOperationException",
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

        var isQualified = NameOf(parts).StartsWith(Package, StringComparison.Ordinal);
        var twin = Twins.GetValueOrDefault(parts[isQualified ? 2 : 0].Identifier.Text);
        if (!isQualified && twin is null)
        {
            return null;
        }

        twin ??= "its .NET twin, such as a type of System.Collections.Generic, or LINQ";
        return body.Java.Refuse(first, $"{NameOf(parts.Take(isQualified ? 3 : 1))} is not translated. Write {twin}.");
    }

    /// <summary>
    /// Mends an argument of a collection's constructor: another collection to copy, or a load factor, which is dropped.
    /// </summary>
    public static List<Edit>? Construct(BoundBody body, SyntaxNode node)
    {
        if (node.Parent is not ArgumentSyntax { Parent.Parent: ObjectCreationExpressionSyntax creation } argument)
        {
            return null;
        }

        if (body.SymbolOf(creation.Type) is not INamedTypeSymbol { Name: "List" or "HashSet" or "Dictionary" } made)
        {
            return null;
        }

        var given = body.TypeOf(argument.Expression);
        var arguments = creation.ArgumentList!.Arguments;
        var isFraction = given?.SpecialType is SpecialType.System_Single or SpecialType.System_Double;
        if (isFraction && arguments is [var capacity, var factor] && factor == argument)
        {
            return [new Edit(capacity.Span.End, factor.Span.End, "")];
        }

        var isCollection =
            given is INamedTypeSymbol { SpecialType: not SpecialType.System_String }
            && given.AllInterfaces.Append(given).Any(type => type.Is(SpecialType.System_Collections_IEnumerable));
        if (arguments.Count != 1 || !isCollection || !made.IsGenericType)
        {
            return null;
        }

        var helper = made.Name == "Dictionary" ? "JavaMap" : "JavaCollection";
        var types = string.Join(", ", made.TypeArguments.Select(type => body.Host.Spell(type)));
        var opening = $"new {HelperSources.Prefix}{helper}<{types}>(";
        var isDone = argument.ToString().StartsWith(opening, StringComparison.Ordinal);
        return isDone ? null : Edit.Wrap(argument, opening, ").Items");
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
