using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Makes the inner arrays too, as Java does. Each size is computed once, from left to right.
/// <code>
/// new int[a][b]   becomes   ((a, b) switch { var (n0, n1) => JavaArrays.Repeat(n0, () => new int[n1]) })
/// </code>
/// </summary>
internal static class JaggedArrays
{
    public static List<Edit>? Rewrite(ArrayCreationExpressionSyntax? creation)
    {
        if (creation is not { Initializer: null, Type.RankSpecifiers: var ranks } || ranks.Any(rank => rank.Rank > 1))
        {
            return null;
        }

        var sizes = ranks.Select(rank => rank.Sizes[0]).TakeWhile(IsGiven).ToList();
        if (sizes.Count < 2 || ranks.Skip(sizes.Count).Any(rank => IsGiven(rank.Sizes[0])))
        {
            return null;
        }

        var names = sizes.ConvertAll(size => $"__size{size.SpanStart}");
        var unsized = string.Concat(ranks.Skip(sizes.Count).Select(_ => "[]"));
        var array = $"new {creation.Type.ElementType}[{names[^1]}]{unsized}";
        for (var level = names.Count - 2; level >= 0; level--)
        {
            array = $"{HelperSources.Prefix}JavaArrays.Repeat({names[level]}, () => {array})";
        }

        var closing = $") switch {{ var ({string.Join(", ", names)}) => {array} }})";
        return Edit.Keep(creation, sizes, ["((", .. sizes.Skip(1).Select(_ => ", "), closing]);
    }

    /// <summary>Turns the inner <c>{ 1, 2 }</c> of an initialiser into <c>new int[] { 1, 2 }</c>.</summary>
    public static List<Edit>? NameType(BoundBody body, InitializerExpressionSyntax inner)
    {
        var outer = inner.Parent?.Parent switch
        {
            ArrayCreationExpressionSyntax creation => body.TypeOf(creation),
            EqualsValueClauseSyntax { Parent.Parent: VariableDeclarationSyntax local } => body.TypeOf(local.Type),
            _ => null,
        };
        if (outer is not IArrayTypeSymbol { ElementType: IArrayTypeSymbol type } || HasUnknownElement(type))
        {
            return null;
        }

        return [Edit.Before(inner, $"new {body.Host.Spell(type)} ")];
    }

    private static bool HasUnknownElement(ITypeSymbol type) =>
        type is IArrayTypeSymbol array ? HasUnknownElement(array.ElementType) : type.IsUnknown();

    private static bool IsGiven(ExpressionSyntax size) => size is not OmittedArraySizeExpressionSyntax;
}
