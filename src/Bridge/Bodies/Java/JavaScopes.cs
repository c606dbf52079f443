using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// In Java a local's scope starts at its declaration, so an earlier, inner one may have the same name.
/// </summary>
internal static class JavaScopes
{
    /// <summary>Gives the inner local another name.</summary>
    public static IEnumerable<Edit> RenameInner(SyntaxNode declaration, SyntaxToken name)
    {
        var scope = declaration.AncestorsAndSelf().First(IsScope);
        var isRedeclared = scope
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .OfType<VariableDeclaratorSyntax>()
            .Any(later => later.SpanStart >= scope.Span.End && later.Identifier.Text == name.Text);
        if (!isRedeclared)
        {
            return [];
        }

        return scope
            .DescendantNodes()
            .OfType<IdentifierNameSyntax>()
            .Where(use => use.Identifier.Text == name.Text && use.SpanStart > name.SpanStart && !NamesMember(use))
            .Select(use => use.Identifier)
            .Append(name)
            .Select(token => Edit.Replace(token, $"{name.Text}_{name.SpanStart}"));
    }

    private static bool IsScope(SyntaxNode node) =>
        node
            is BlockSyntax
                or ForStatementSyntax
                or ForEachStatementSyntax
                or CatchClauseSyntax
                or SwitchStatementSyntax
                or CompilationUnitSyntax;

    private static bool NamesMember(IdentifierNameSyntax use) =>
        use.Parent is MemberBindingExpressionSyntax or NameColonSyntax or NameEqualsSyntax
        || (use.Parent as MemberAccessExpressionSyntax)?.Name == use;
}
