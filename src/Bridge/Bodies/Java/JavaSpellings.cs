using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>Mends the Java that parses as C# but does not bind. Each repair starts from a compiler error, so valid C# is never changed.</summary>
internal sealed class JavaSpellings(SemanticModel model, HostClass host)
{
    public IEnumerable<Edit> Repair(Diagnostic error)
    {
        var node = model.SyntaxTree.GetRoot().FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true);
        return (error.Id, node is MemberAccessExpressionSyntax access ? access.Name : node) switch
        {
            ("CS0103" or "CS0246", IdentifierNameSyntax name) => UnknownName(name),
            ("CS0122", IdentifierNameSyntax name) when (name.Parent as MemberAccessExpressionSyntax)?.Name != name => UnknownName(name),
            ("CS1061" or "CS0117" or "CS1955" or "CS0122" or "CS0149" or "CS0234", SimpleNameSyntax name) => new JavaMembers(model, host, name).Repair(),
            ("CS1503", _) => WrappedCause(node.FirstAncestorOrSelf<ArgumentSyntax>()?.Parent?.Parent as ObjectCreationExpressionSyntax),
            ("CS1729", _) => WrappedCause(node.FirstAncestorOrSelf<ObjectCreationExpressionSyntax>()),
            ("CS0160", _) => WiderCatch(node.FirstAncestorOrSelf<CatchClauseSyntax>()),
            _ => [],
        };
    }

    private static Edit Replace(SyntaxNode node, string text) => new(node.SpanStart, node.Span.End, text);

    private static bool IsWrapper(string type) => type is "int" or "long" or "short" or "byte" or "char" or "bool" or "float" or "double";

    private static bool MeetsNull(VariableDeclaratorSyntax variable) =>
        variable.Initializer?.Value.IsKind(SyntaxKind.NullLiteralExpression) == true
        || variable.SyntaxTree.GetRoot().DescendantNodes().Any(node => node is BinaryExpressionSyntax or AssignmentExpressionSyntax
            && node.ChildNodes().Any(side => side.IsKind(SyntaxKind.NullLiteralExpression))
            && node.ChildNodes().Any(side => side is IdentifierNameSyntax name && name.Identifier.Text == variable.Identifier.Text));

    // RuntimeException and Exception are one type here, so a catch of the second never runs. A filter on the first makes that legal.
    private static IEnumerable<Edit> WiderCatch(CatchClauseSyntax? later) => later?.Parent is not TryStatementSyntax statement ? [] : statement.Catches
        .TakeWhile(earlier => earlier != later)
        .Where(earlier => earlier is { Filter: null, Declaration.Type: var type } && type.ToString().StartsWith("global::", StringComparison.Ordinal))
        .Select(earlier => new Edit(earlier.Block.SpanStart, earlier.Block.SpanStart, "when (true) "));

    private IEnumerable<Edit> UnknownName(IdentifierNameSyntax name)
    {
        var (node, word) = ((SyntaxNode)name, name.Identifier.Text);
        if (word == "super")
        {
            return [Replace(name, "base")];
        }

        if (word == "java" && name.Parent?.Parent is (QualifiedNameSyntax or MemberAccessExpressionSyntax) and var qualified
            && string.Concat(qualified.DescendantTokens()) is var full && full.StartsWith(JavaTypes.Prefix, StringComparison.Ordinal))
        {
            (node, word) = (qualified, full[JavaTypes.Prefix.Length..]);
        }

        if (JavaTypes.InSource(word) is not { } type)
        {
            return new JavaMembers(model, host, name).Repair();
        }

        // A wrapper is its primitive, except in a variable that is compared with null or given it.
        var declaration = (node.Parent is CastExpressionSyntax { Parent.Parent: VariableDeclaratorSyntax } ? node.Parent.Parent!.Parent!.Parent : node.Parent) as VariableDeclarationSyntax;
        return [Replace(node, IsWrapper(type) && word != "boolean" && declaration?.Variables.Any(MeetsNull) == true ? type + "?" : type)];
    }

    /// <summary><c>new Integer(1)</c> is the value, and <c>new RuntimeException(cause)</c> takes its message from the cause.</summary>
    private IEnumerable<Edit> WrappedCause(ObjectCreationExpressionSyntax? creation)
    {
        if (creation?.ArgumentList?.Arguments is not [var argument] || model.GetSymbolInfo(creation.Type).Symbol is not ITypeSymbol made)
        {
            return [];
        }

        var (start, end) = (new Edit(creation.SpanStart, argument.SpanStart, ""), new Edit(argument.Span.End, creation.Span.End, ""));
        if (made.SpecialType != SpecialType.None && (made.IsValueType || made.SpecialType == SpecialType.System_String))
        {
            return [start with { Text = $"(({HostClass.Spell(made)})(" }, end with { Text = "))" }];
        }

        return JavaMembers.IsException(made) && JavaMembers.IsException(model.GetTypeInfo(argument.Expression).Type)
            ? [start with { Text = "((" }, end with { Text = $") switch {{ var __cause => new {HostClass.Spell(made)}(__cause == null ? null : __cause.GetType().FullName + \": \" + __cause.Message, __cause) }})" }]
            : [];
    }
}
