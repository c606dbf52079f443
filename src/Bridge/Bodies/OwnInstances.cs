using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies;

/// <summary>Hides the difference between the host and the real class, which are one type once the body is in place.</summary>
internal static class OwnInstances
{
    /// <summary>As a value, <c>this</c> has the real class's type.</summary>
    public static IEnumerable<Edit> CastThis(SyntaxNode block, HostClass host, int offset) =>
        block
            .DescendantNodes()
            .OfType<ThisExpressionSyntax>()
            .Where(self => self.Parent is not (MemberAccessExpressionSyntax or ElementAccessExpressionSyntax))
            .Select(self => new Edit(
                self.SpanStart - offset,
                self.Span.End - offset,
                $"(({host.Spell(host.Class)})this)"
            ));

    /// <summary>Where a reference has a type of the same name as one of the class's own assembly, C# means the own one.</summary>
    public static IEnumerable<Edit> PreferOwnType(SemanticModel model, HostClass host, Diagnostic error)
    {
        var node =
            error.Id == "CS0433"
                ? model.SyntaxTree.GetRoot().FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true)
                : null;
        if (
            ((node as MemberAccessExpressionSyntax)?.Name ?? (node as QualifiedNameSyntax)?.Right ?? node)
                is not SimpleNameSyntax name
            || model.GetSymbolInfo(name).CandidateSymbols.OfType<INamedTypeSymbol>().FirstOrDefault(host.IsOwn)
                is not { } own
        )
        {
            return [];
        }

        var whole =
            name.Parent is QualifiedNameSyntax or MemberAccessExpressionSyntax or AliasQualifiedNameSyntax
            && name.Parent.Span.End == name.Span.End
                ? name.Parent
                : name;
        return [new Edit(whole.SpanStart, name.Identifier.Span.End, host.Spell(own.OriginalDefinition).Split('<')[0])];
    }

    /// <summary>The names after a dot that may be auto-properties of the class, with what stands before the dot.</summary>
    public static IEnumerable<(ExpressionSyntax Receiver, SimpleNameSyntax Name)> AliasUses(
        SyntaxNode root,
        HostClass host
    )
    {
        foreach (
            var name in root.DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .Where(name => host.HasAlias(name.Identifier.ValueText))
        )
        {
            var receiver = name.Parent switch
            {
                MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
                MemberBindingExpressionSyntax binding => binding
                    .Ancestors()
                    .OfType<ConditionalAccessExpressionSyntax>()
                    .First(access => access.WhenNotNull.SpanStart == binding.SpanStart)
                    .Expression,
                _ => null,
            };

            // Neither the middle of a ?. chain nor the operand of nameof can take a cast.
            if (
                receiver is not (null or ThisExpressionSyntax or BaseExpressionSyntax)
                && receiver.GetFirstToken().Text is not ("." or "[")
                && !name.Ancestors()
                    .Any(outer =>
                        outer
                            is InvocationExpressionSyntax
                            {
                                Expression: IdentifierNameSyntax { Identifier.Text: "nameof" }
                            }
                    )
            )
            {
                yield return (receiver, name);
            }
        }
    }

    /// <summary>Views the receiver as the host, where the property's name means its field.</summary>
    public static IEnumerable<Edit> ReachField(
        SemanticModel model,
        HostClass host,
        ExpressionSyntax receiver,
        SimpleNameSyntax name
    )
    {
        var found = model.GetSymbolInfo(name);
        if (
            (found.Symbol ?? found.CandidateSymbols.FirstOrDefault()) is not IPropertySymbol property
            || !SymbolEqualityComparer.Default.Equals(property.ContainingType, host.Class)
        )
        {
            return [];
        }

        return property.IsStatic
            ? [new Edit(receiver.SpanStart, receiver.Span.End, host.Name)]
            :
            [
                new Edit(receiver.SpanStart, receiver.SpanStart, $"(({host.Name})({host.Spell(host.Class)})"),
                new Edit(receiver.Span.End, receiver.Span.End, ")"),
            ];
    }
}
