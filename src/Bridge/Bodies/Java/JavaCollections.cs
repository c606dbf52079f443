using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// The members of Java's <c>List</c>, <c>Set</c> and <c>Map</c>, on .NET's collections.
/// <code>
/// map.get(key)   becomes   ((string)new JavaMap&lt;int, string&gt;(map).Get(key))
/// </code>
/// </summary>
internal sealed class JavaCollections
{
    private const string Generic = "System.Collections.Generic.";

    private readonly JavaCall _call;

    private JavaCollections(JavaCall call) => _call = call;

    private BoundBody Body => _call.Body;

    private string Capitalised => char.ToUpperInvariant(_call.Name[0]) + _call.Name[1..];

    private ITypeSymbol Object => Body.Model.Compilation.ObjectType;

    private bool IsList => Has(Generic + "IList<T>", Generic + "IReadOnlyList<T>", "System.Collections.IList");

    /// <summary>
    /// A raw <c>Set</c> is an <c>IEnumerable</c>, whose object alone tells whether it can be changed.
    /// </summary>
    private bool IsChangeable =>
        Has(Generic + "ICollection<T>", "System.Collections.IList")
        || _call.Type.Is(SpecialType.System_Collections_IEnumerable);

    /// <summary>Null if the call is none of these members. Empty if it is one, and is refused or has to wait.</summary>
    public static List<Edit>? Rewrite(JavaCall call)
    {
        var rewriter = new JavaCollections(call);
        var isCollection =
            call.Type is INamedTypeSymbol { SpecialType: not SpecialType.System_String }
            && call.Receiver is not BaseExpressionSyntax
            && rewriter.Has("System.Collections.IEnumerable");
        if (!isCollection || rewriter.HasOwnMethod())
        {
            return null;
        }

        var map = rewriter.Find(Generic + "IDictionary<TKey, TValue>")
            ?? rewriter.Find(Generic + "IReadOnlyDictionary<TKey, TValue>");
        if (map is not null)
        {
            return rewriter.OfMap(map.TypeArguments[0], map.TypeArguments[1]);
        }

        if (rewriter.Has("System.Collections.IDictionary"))
        {
            return rewriter.OfMap(rewriter.Object, rewriter.Object);
        }

        return rewriter.OfCollection(rewriter.Find(Generic + "IEnumerable<T>")?.TypeArguments[0] ?? rewriter.Object);
    }

    private INamedTypeSymbol? Find(string contract) =>
        _call
            .Type.AllInterfaces.Prepend((INamedTypeSymbol)_call.Type)
            .FirstOrDefault(found => found.OriginalDefinition.ToDisplayString() == contract);

    private bool Has(params string[] contracts) => contracts.Any(contract => Find(contract) is not null);

    /// <summary>
    /// A collection class of the user's own may have a method of this name, which is then the one meant.
    /// </summary>
    private bool HasOwnMethod() =>
        Body
            .Model.LookupSymbols(_call.Syntax.SpanStart, _call.Type, Capitalised)
            .Any(member =>
                !member.ContainingNamespace.ToDisplayString().StartsWith("System", StringComparison.Ordinal)
            );

    private List<Edit>? OfCollection(ITypeSymbol element)
    {
        var view = $"JavaCollection<{Body.Host.Spell(element)}>";
        return (_call.Name, _call.Arguments.Count) switch
        {
            ("size" or "isEmpty" or "iterator" or "toArray", 0) => Through(view, []),
            ("contains" or "containsAll", 1) => Through(view, [null]),
            ("get" or "indexOf" or "lastIndexOf", 1) when IsList => Through(view, [null]),
            ("set", 2) when IsList => [.. Through(view, [null, element]), .. LoopByIndex(view)],
            ("add", 2) when IsList => Through(view, [null, element]),
            ("remove", 1) when IsList && IsIndex(_call.Arguments[0]) => Through(view, [null], method: "RemoveAt"),
            ("clear", 0) when IsChangeable => Through(view, []),
            ("add", 1) when IsChangeable => Through(view, [element]),
            ("remove" or "addAll" or "removeAll" or "retainAll", 1) when IsChangeable => Through(view, [null]),
            ("addAll", 2) when IsList => Through(view, [null, null]),
            ("toArray", 1) => Through(view, [null]),
            ("equals" or "toString", _) when IsList || IsChangeable => ByContent(),
            ("subList", 2) => _call.Refuse("subList is not translated. Write GetRange(index, count), which copies."),
            ("stream", 0) => _call.Refuse("Streams are not translated. Write LINQ, such as Where and Select."),
            _ => null,
        };
    }

    private List<Edit>? OfMap(ITypeSymbol key, ITypeSymbol value)
    {
        var view = $"JavaMap<{Body.Host.Spell(key)}, {Body.Host.Spell(value)}>";
        return (_call.Name, _call.Arguments.Count) switch
        {
            ("size" or "isEmpty" or "clear" or "keySet" or "values" or "entrySet", 0) => Through(view, []),
            ("containsKey" or "containsValue" or "putAll", 1) => Through(view, [null]),
            ("get" or "remove", 1) => Through(view, [null], ResultType(value)),
            ("put" or "putIfAbsent", 2) => Through(view, [key, value], ResultType(value)),
            ("getOrDefault", 2) => Through(view, [null, value]),
            ("equals" or "toString", _) => ByContent(),
            ("computeIfAbsent" or "compute" or "merge", _) => _call.Refuse(
                $"{_call.Name} is not translated. Write TryGetValue, and then assign map[key]."
            ),
            _ => null,
        };
    }

    /// <summary>Java compares and prints a collection by its elements.</summary>
    private List<Edit>? ByContent() =>
        (_call.Name, _call.Arguments.Count) switch
        {
            ("equals", 1) => _call.Rewrite(HelperSources.Prefix + "JavaContents.AreEqual(", ", ", ")"),
            ("toString", 0) => _call.Rewrite(HelperSources.Prefix + "JavaContents.Print(", ")"),
            _ => null,
        };

    /// <summary>Java lets a for-each replace the elements of its list, which .NET's enumerator does not.</summary>
    private IEnumerable<Edit> LoopByIndex(string view) =>
        _call
            .Syntax.Ancestors()
            .OfType<ForEachStatementSyntax>()
            .Where(loop => Body.SymbolOf(loop.Expression) is { } list && IsReceiver(list))
            .SelectMany(loop => Edit.Wrap(loop.Expression, $"new {HelperSources.Prefix}{view}(", ").Iterator()"));

    private bool IsReceiver(ISymbol symbol) =>
        symbol is not IMethodSymbol && SymbolEqualityComparer.Default.Equals(symbol, Body.SymbolOf(_call.Receiver));

    /// <summary>Calls the method of a helper that wraps the receiver.</summary>
    /// <param name="view">The helper.</param>
    /// <param name="stored">For each argument that the collection keeps, its type there; null for the others.</param>
    /// <param name="result">The type to cast the result to, if any.</param>
    /// <param name="method">The helper's method, if it is not named as Java's.</param>
    private List<Edit> Through(string view, ITypeSymbol?[] stored, string? result = null, string? method = null)
    {
        if (_call.HasUnknownArgument)
        {
            return [];
        }

        List<string> gaps = [$"new {HelperSources.Prefix}{view}(", $").{method ?? Capitalised}("];
        for (var i = 0; i < stored.Length; i++)
        {
            // Javassist has no generics, so its bodies put plain Objects into any collection.
            var isUntyped = stored[i] is not null && _call.ArgumentType(i).Is(SpecialType.System_Object);
            gaps[^1] += isUntyped ? $"({Body.Host.Spell(stored[i]!)})(" : "(";
            gaps.Add(i < stored.Length - 1 ? "), " : ")");
        }

        gaps[^1] += ")";
        if (result is not null && _call.Syntax.Parent is not ExpressionStatementSyntax)
        {
            gaps[0] = $"(({result}){gaps[0]}";
            gaps[^1] += ")";
        }

        return _call.Rewrite([.. gaps]);
    }

    /// <summary>
    /// The type of a map's value that may be missing. Where Java would unbox it, a missing one throws.
    /// </summary>
    private string ResultType(ITypeSymbol value)
    {
        if (value.HoldsNull() || IsUnboxedAtOnce())
        {
            return Body.Host.Spell(value);
        }

        return value.IsValueType ? Body.Host.Spell(value) + "?" : "object";
    }

    private bool IsUnboxedAtOnce() =>
        _call.Syntax.Parent switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "+" } sum => Body.TypeOf(sum.Left).IsPrimitive()
                || Body.TypeOf(sum.Right).IsPrimitive(),
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" } test => JavaUnboxing.IsComparedByValue(
                Body,
                test,
                _call.Syntax
            ),
            BinaryExpressionSyntax binary => binary.OperatorToken.Text is not ("is" or "as" or "??"),
            AssignmentExpressionSyntax assignment => assignment.OperatorToken.Text != "="
                && !Body.TypeOf(assignment.Left).HoldsNull(),
            MemberAccessExpressionSyntax => true,
            _ => false,
        };

    /// <summary>
    /// An <c>int</c> is an index, and an <c>Integer</c> an element. Only the worker's text tells them apart.
    /// </summary>
    private bool IsIndex(ArgumentSyntax argument)
    {
        var type = Body.TypeOf(argument.Expression)?.SpecialType;
        if (
            type
            is not (
                SpecialType.System_Int32
                or SpecialType.System_Int16
                or SpecialType.System_Byte
                or SpecialType.System_Char
            )
        )
        {
            return false;
        }

        if (argument.Expression is BinaryExpressionSyntax)
        {
            return true;
        }

        if (JavaWrappers.DeclaredTypeOf(Body, argument.Expression) is { } declared)
        {
            return !JavaWrappers.IsWrapperName(Body, declared);
        }

        const string Wrapper = @"(java\.lang\.)?(Integer|Short|Byte|Character)";
        const string Boxes =
            $@"^(\(\s*{Wrapper}\s*\)|new\s+{Wrapper}\b|{Wrapper}\.valueOf\b)|\.(get\([^()]*|next\()\)$";
        var written = Body.WrittenAs(argument);
        return written.EndsWith("intValue()", StringComparison.Ordinal) || !Regex.IsMatch(written, Boxes);
    }
}
