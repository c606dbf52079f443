using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>A wrapper such as <c>Integer</c> is its primitive, except where the text shows that it may be null.</summary>
internal static class JavaWrappers
{
    public static bool IsNullable(SemanticModel model, HostClass host, SyntaxNode name, string type) =>
        type is "int" or "long" or "short" or "byte" or "char" or "bool" or "float" or "double"
        && name.Parent switch
        {
            VariableDeclarationSyntax declaration => declaration.Variables.Any(MeetsNull),
            CastExpressionSyntax cast => TakesNull(model, host, cast),
            _ => false,
        };

    /// <summary>Boolean, Byte and Double are .NET's names too, so the first error is at the null that such a local is given.</summary>
    public static IEnumerable<Edit> AllowNull(SemanticModel model, SyntaxNode value) =>
        (
            value.Parent is AssignmentExpressionSyntax assignment
                ? Declarator(model, assignment.Left)
                : value.Parent?.Parent
        )?.Parent
            is VariableDeclarationSyntax
            {
                Type: IdentifierNameSyntax { Identifier.Text: "Boolean" or "Byte" or "Double" } type
            }
            ? [new Edit(type.Span.End, type.Span.End, "?")]
            : [];

    private static VariableDeclaratorSyntax? Declarator(SemanticModel model, ExpressionSyntax use) =>
        (model.GetSymbolInfo(use).Symbol as ILocalSymbol)?.DeclaringSyntaxReferences[0].GetSyntax()
        as VariableDeclaratorSyntax;

    private static bool HoldsNull(ITypeSymbol? type) =>
        type
            is { TypeKind: not TypeKind.Error }
                and ({ IsReferenceType: true } or { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T });

    private static bool TakesNull(SemanticModel model, HostClass host, ExpressionSyntax value) =>
        value.Parent switch
        {
            ParenthesizedExpressionSyntax outer => TakesNull(model, host, outer),
            BinaryExpressionSyntax binary => binary
                .ChildNodes()
                .Any(side => side.IsKind(SyntaxKind.NullLiteralExpression)),
            AssignmentExpressionSyntax assignment => HoldsNull(model.GetTypeInfo(assignment.Left).Type)
                || (Declarator(model, assignment.Left) is { } local && MeetsNull(local)),
            EqualsValueClauseSyntax
            {
                Parent: VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax declaration }
            } => declaration.Variables.Any(MeetsNull)
                || (!declaration.Type.IsVar && HoldsNull(model.GetTypeInfo(declaration.Type).Type)),
            ReturnStatementSyntax => HoldsNull(host.Method.ReturnType)
                && !host.IsAsync
                && !value
                    .Ancestors()
                    .Any(outer => outer is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax),
            _ => false,
        };

    private static bool MeetsNull(VariableDeclaratorSyntax variable) =>
        variable.Initializer?.Value.IsKind(SyntaxKind.NullLiteralExpression) == true
        || variable
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .Any(node =>
                node is BinaryExpressionSyntax or AssignmentExpressionSyntax
                && node.ChildNodes().Any(side => side.IsKind(SyntaxKind.NullLiteralExpression))
                && node.ChildNodes()
                    .Any(side => side is IdentifierNameSyntax name && name.Identifier.Text == variable.Identifier.Text)
            );
}
