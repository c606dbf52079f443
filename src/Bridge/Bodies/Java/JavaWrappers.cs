using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// A wrapper such as <c>Integer</c> is its primitive, except where the text shows that it may be null.
/// </summary>
internal static class JavaWrappers
{
    /// <summary>Whether a wrapper's name, in this place, must become the nullable form of its primitive.</summary>
    public static bool MustHoldNull(BoundBody body, SyntaxNode name) =>
        name.Parent switch
        {
            VariableDeclarationSyntax declaration => declaration.Variables.Any(MeetsNull),
            CastExpressionSyntax cast => TakesNull(body, cast),
            _ => false,
        };

    /// <summary>
    /// Boolean, Byte and Double are .NET's names too, so they compile. The first error is at the null that such a local
    /// is given, and this makes the local nullable.
    /// </summary>
    public static IEnumerable<Edit> AllowNull(BoundBody body, SyntaxNode value)
    {
        var variable = value.Parent is AssignmentExpressionSyntax assignment
            ? Declarator(body, assignment.Left)
            : value.Parent?.Parent;
        var type = (variable?.Parent as VariableDeclarationSyntax)?.Type as IdentifierNameSyntax;
        return type?.Identifier.Text is "Boolean" or "Byte" or "Double" ? [Edit.After(type, "?")] : [];
    }

    private static VariableDeclaratorSyntax? Declarator(BoundBody body, ExpressionSyntax use) =>
        (body.SymbolOf(use) as ILocalSymbol)?.DeclaringSyntaxReferences[0].GetSyntax() as VariableDeclaratorSyntax;

    /// <summary>Whether the value is compared with null, or goes to a place that can hold null.</summary>
    private static bool TakesNull(BoundBody body, ExpressionSyntax value)
    {
        switch (value.Parent)
        {
            case ParenthesizedExpressionSyntax outer:
                return TakesNull(body, outer);
            case BinaryExpressionSyntax binary:
                return HasNullSide(binary);
            case AssignmentExpressionSyntax { Left: var target }:
                return body.TypeOf(target).HoldsNull() || (Declarator(body, target) is { } local && MeetsNull(local));
            case EqualsValueClauseSyntax { Parent.Parent: VariableDeclarationSyntax declaration }:
                var isDeclaredSo = !declaration.Type.IsVar && body.TypeOf(declaration.Type).HoldsNull();
                return isDeclaredSo || declaration.Variables.Any(MeetsNull);
            case ReturnStatementSyntax:
                var returnsFromMethod = !body.Host.IsAsync && !value.Ancestors().Any(IsFunction);
                return returnsFromMethod && body.Host.Method.ReturnType.HoldsNull();
            default:
                return false;
        }
    }

    private static bool IsFunction(SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;

    private static bool HasNullSide(SyntaxNode node) =>
        node.ChildNodes().Any(side => side.IsKind(SyntaxKind.NullLiteralExpression));

    /// <summary>Whether the variable is given null anywhere, or compared with it.</summary>
    private static bool MeetsNull(VariableDeclaratorSyntax variable)
    {
        if (variable.Initializer?.Value.IsKind(SyntaxKind.NullLiteralExpression) == true)
        {
            return true;
        }

        return variable
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .Where(node => node is BinaryExpressionSyntax or AssignmentExpressionSyntax && HasNullSide(node))
            .SelectMany(node => node.ChildNodes().OfType<IdentifierNameSyntax>())
            .Any(side => side.Identifier.Text == variable.Identifier.Text);
    }
}
