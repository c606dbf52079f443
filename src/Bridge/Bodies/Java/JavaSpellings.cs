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
            ("CS0122", IdentifierNameSyntax name) when (name.Parent as MemberAccessExpressionSyntax)?.Name != name =>
                UnknownName(name),
            ("CS1061" or "CS0117" or "CS1955" or "CS0122" or "CS0149", SimpleNameSyntax name) => new JavaMembers(
                model,
                host,
                name
            ).Repair(),
            ("CS0234", { Parent: MemberAccessExpressionSyntax member }) => JavaSystem.Translate(member),
            ("CS0176", { Parent: MemberAccessExpressionSyntax member }) => ThroughType(member),
            ("CS0163" or "CS8070", _) => JavaSwitches.FallThrough(node.FirstAncestorOrSelf<SwitchSectionSyntax>()),
            ("CS1503", _) => WrappedCause(
                node.FirstAncestorOrSelf<ArgumentSyntax>()?.Parent?.Parent as ObjectCreationExpressionSyntax
            ),
            ("CS1729", _) => WrappedCause(node.FirstAncestorOrSelf<ObjectCreationExpressionSyntax>()),
            ("CS0160", _) => JavaCatches.Wider(node.FirstAncestorOrSelf<CatchClauseSyntax>()),
            ("CS0037", _) => JavaWrappers.AllowNull(model, node),
            ("CS0136", _) => RenameInner(node, node.FindToken(error.Location.SourceSpan.Start)),
            _ => [],
        };
    }

    private static Edit Replace(SyntaxNode node, string text) => new(node.SpanStart, node.Span.End, text);

    /// <summary>In Java a local's scope starts at its declaration, so an earlier, inner one may have the same name.</summary>
    private static IEnumerable<Edit> RenameInner(SyntaxNode declaration, SyntaxToken name)
    {
        var scope = declaration
            .AncestorsAndSelf()
            .First(outer =>
                outer
                    is BlockSyntax
                        or ForStatementSyntax
                        or ForEachStatementSyntax
                        or CatchClauseSyntax
                        or SwitchStatementSyntax
                        or CompilationUnitSyntax
            );
        var isRedeclared = scope
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .OfType<VariableDeclaratorSyntax>()
            .Any(later => later.SpanStart >= scope.Span.End && later.Identifier.Text == name.Text);
        return !isRedeclared
            ? []
            : scope
                .DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .Where(use =>
                    use.Identifier.Text == name.Text
                    && use.SpanStart > name.SpanStart
                    && use.Parent is not (MemberBindingExpressionSyntax or NameColonSyntax or NameEqualsSyntax)
                    && (use.Parent as MemberAccessExpressionSyntax)?.Name != use
                )
                .Select(use => use.Identifier)
                .Append(name)
                .Select(token => new Edit(token.SpanStart, token.Span.End, $"{name.Text}_{name.SpanStart}"));
    }

    /// <summary>Java reaches a static member through an instance too. One whose evaluation could do something is left an error.</summary>
    private IEnumerable<Edit> ThroughType(MemberAccessExpressionSyntax access) =>
        access
            .Expression.DescendantNodesAndSelf()
            .All(part =>
                part
                    is ThisExpressionSyntax
                        or ParenthesizedExpressionSyntax
                        or CastExpressionSyntax
                        or TypeSyntax
                        or TypeArgumentListSyntax
            )
        && model.GetSymbolInfo(access.Expression).Symbol is not IPropertySymbol
        && model.GetSymbolInfo(access).CandidateSymbols is [var member, ..]
            ? [Replace(access.Expression, host.Spell(member.ContainingType))]
            : [];

    private IEnumerable<Edit> UnknownName(IdentifierNameSyntax name)
    {
        var (node, word) = ((SyntaxNode)name, name.Identifier.Text);
        if (word == "super")
        {
            return [Replace(name, "base")];
        }

        if (
            word == "java"
            && name.Parent?.Parent is (QualifiedNameSyntax or MemberAccessExpressionSyntax) and var qualified
            && JavaTypes.Unqualified(string.Concat(qualified.DescendantTokens())) is { } simple
        )
        {
            (node, word) = (qualified, simple);
        }

        if (word == "System")
        {
            return [Replace(node, "global::System")];
        }

        if (word == "Number" && node.Parent.IsKind(SyntaxKind.IsExpression))
        {
            return
            [
                Replace(
                    node,
                    "(sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal)"
                ),
            ];
        }

        if (JavaTypes.InSource(word) is not { } type)
        {
            return new JavaMembers(model, host, name).Repair();
        }

        return JavaCatches.Translate(node, word)
            ??
            [
                Replace(
                    node,
                    word != "boolean" && JavaWrappers.IsNullable(model, host, node, type) ? type + "?" : type
                ),
            ];
    }

    /// <summary><c>new Integer(1)</c> is the value, and <c>new RuntimeException(cause)</c> takes its message from the cause.</summary>
    private IEnumerable<Edit> WrappedCause(ObjectCreationExpressionSyntax? creation)
    {
        if (
            creation?.ArgumentList?.Arguments is not [var argument]
            || model.GetSymbolInfo(creation.Type).Symbol is not ITypeSymbol made
        )
        {
            return [];
        }

        var (start, end) = (
            new Edit(creation.SpanStart, argument.SpanStart, ""),
            new Edit(argument.Span.End, creation.Span.End, "")
        );
        if (
            JavaLibrary.IsPrimitive(made)
            && model.GetTypeInfo(argument.Expression).Type?.SpecialType == SpecialType.System_String
        )
        {
            return [start with { Text = $"{host.Spell(made)}.valueOf(" }, end with { Text = ")" }];
        }

        if (made.SpecialType != SpecialType.None && (made.IsValueType || made.SpecialType == SpecialType.System_String))
        {
            return [start with { Text = $"(({host.Spell(made)})(" }, end with { Text = "))" }];
        }

        return JavaMembers.IsException(made) && JavaMembers.IsException(model.GetTypeInfo(argument.Expression).Type)
            ?
            [
                start with
                {
                    Text = "((",
                },
                end with
                {
                    Text =
                        $") switch {{ var __cause => new {host.Spell(made)}(__cause == null ? null : __cause.GetType().FullName + \": \" + __cause.Message, __cause) }})",
                },
            ]
            : [];
    }
}
