using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>Mends what Java allows of a local and C# does not.</summary>
internal static class JavaScopes
{
    /// <summary>
    /// In Java a local's scope starts at its declaration, so an earlier, inner one may have the same name. This gives
    /// the inner one another.
    /// </summary>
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

    /// <summary>Java may assign the variable of a for-each, so the loop's body gets a copy of it.</summary>
    public static List<Edit>? CopyLoopVariable(BoundBody body, SyntaxNode use)
    {
        var variable = body.Model.GetSymbolInfo(use).CandidateSymbols.FirstOrDefault() as ILocalSymbol;
        var declaration = variable?.DeclaringSyntaxReferences[0].GetSyntax();
        if (declaration is not ForEachStatementSyntax loop || body.CameFrom(loop, "foreach"))
        {
            return null;
        }

        var element = $"__element{loop.SpanStart}";
        return
        [
            Edit.Replace(loop.Identifier, element),
            .. Edit.Wrap(loop.Statement, $"{{ var {loop.Identifier.Text} = {element}; ", " }"),
        ];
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
