using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Tool.Api.Model;

/// <summary>A use of a type, as a tree.</summary>
/// <param name="Name">The definition, such as <c>System.Func&lt;,&gt;</c>; an array's brackets; or <c>*</c>.</param>
/// <param name="Arguments">The type arguments, or the element type.</param>
/// <param name="IsNullable">Whether a <c>?</c> follows, as an annotation or as <see cref="Nullable{T}"/>.</param>
/// <param name="Text">The type as written.</param>
internal sealed record TypeShape(string Name, IReadOnlyList<TypeShape> Arguments, bool IsNullable, string Text)
{
    public bool IsArray => Name.StartsWith('[');

    /// <summary>A name without any <c>?</c>.</summary>
    public string Erased => Identity(_ => false, name => name);

    /// <summary>The type itself, then its type arguments and theirs.</summary>
    public IEnumerable<TypeShape> Parts() => Arguments.SelectMany(argument => argument.Parts()).Prepend(this);

    /// <summary>One part of a definition's name.</summary>
    public static string Segment(string name, int arity) => arity == 0 ? name : $"{name}<{new string(',', arity - 1)}>";

    public static TypeShape From(TypeSyntax syntax) =>
        syntax is RefTypeSyntax reference ? From(reference.Type) : Build(syntax) with { Text = syntax.ToString() };

    public static TypeShape Parse(string text) => From(SyntaxFactory.ParseTypeName(text, options: Tokens.Options));

    /// <summary>Whether it is the named type, or has that among its type arguments.</summary>
    public bool Mentions(string name) => Name == name || Arguments.Any(argument => argument.Mentions(name));

    /// <summary>A name for the type that the runtime sees, where a <c>?</c> counts only on a value type.</summary>
    /// <param name="isValueType">Tells value types by their definitions' names.</param>
    /// <param name="rename">Spells a definition's name.</param>
    public string Identity(Func<string, bool> isValueType, Func<string, string> rename)
    {
        var identity = rename(Name);
        if (Arguments.Count > 0)
        {
            identity += $"({string.Join(',', Arguments.Select(argument => argument.Identity(isValueType, rename)))})";
        }

        return IsNullable && isValueType(Name) ? identity + "?" : identity;
    }

    private static TypeShape Build(TypeSyntax syntax) =>
        syntax switch
        {
            NullableTypeSyntax nullable => From(nullable.ElementType) with { IsNullable = true },
            PointerTypeSyntax pointer => Of("*", From(pointer.ElementType)),
            ArrayTypeSyntax array => array.RankSpecifiers.Aggregate(From(array.ElementType), (element, rank) =>
                Of(rank.ToString(), element)
            ),
            GenericNameSyntax generic => Of(
                Segment(generic.Identifier.ValueText, generic.Arity),
                [.. generic.TypeArgumentList.Arguments.Select(From)]
            ),
            IdentifierNameSyntax identifier => Of(identifier.Identifier.ValueText),
            QualifiedNameSyntax qualified => Join(From(qualified.Left), From(qualified.Right)),
            _ => Of(syntax.ToString()),
        };

    private static TypeShape Join(TypeShape left, TypeShape right) =>
        Of($"{left.Name}.{right.Name}", [.. left.Arguments, .. right.Arguments]);

    private static TypeShape Of(string name, params TypeShape[] arguments) =>
        new(name, arguments, IsNullable: false, name);
}
