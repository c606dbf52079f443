using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// Hides the difference between the host and the real class, which are one once the body is in place.
/// </summary>
internal static class OwnInstances
{
    private const string TypeInTwoAssemblies = "CS0433";

    /// <summary>As a value, <c>this</c> has the real class's type.</summary>
    public static IEnumerable<Edit> CastThis(SyntaxNode block, HostClass host) =>
        block
            .DescendantNodes()
            .OfType<ThisExpressionSyntax>()
            .Where(self => self.Parent is not (MemberAccessExpressionSyntax or ElementAccessExpressionSyntax))
            .Select(self => Edit.Replace(self, $"(({host.Spell(host.Class)})this)"));

    /// <summary>Of two types with one name, C# means the one in the class's own assembly.</summary>
    public static IEnumerable<Edit> PreferOwnType(BoundBody body, Diagnostic error)
    {
        if (error.Id != TypeInTwoAssemblies || LastName(body.NodeOf(error)) is not { } name)
        {
            return [];
        }

        var candidates = body.Model.GetSymbolInfo(name).CandidateSymbols.OfType<INamedTypeSymbol>();
        if (candidates.FirstOrDefault(body.Host.IsOwn) is not { } own)
        {
            return [];
        }

        var isQualified =
            name.Parent is QualifiedNameSyntax or MemberAccessExpressionSyntax or AliasQualifiedNameSyntax
            && name.Parent.Span.End == name.Span.End;
        var start = isQualified ? name.Parent!.SpanStart : name.SpanStart;
        return [new Edit(start, name.Identifier.Span.End, body.Host.Spell(own.OriginalDefinition).Split('<')[0])];
    }

    /// <summary>The names after a dot that may be auto-properties of the class, with what is before the dot.</summary>
    public static IEnumerable<(ExpressionSyntax Receiver, SimpleNameSyntax Name)> AliasUses(
        SyntaxNode root,
        HostClass host
    )
    {
        foreach (var name in root.DescendantNodes().OfType<IdentifierNameSyntax>())
        {
            if (host.HasAlias(name.Identifier.ValueText) && ReceiverOf(name) is { } receiver && CanBeCast(receiver))
            {
                yield return (receiver, name);
            }
        }
    }

    /// <summary>Views the receiver as the host, where the property's name means its field.</summary>
    public static IEnumerable<Edit> ReachField(BoundBody body, ExpressionSyntax receiver, SimpleNameSyntax name)
    {
        var host = body.Host;
        var found = body.Model.GetSymbolInfo(name);
        var property = (found.Symbol ?? found.CandidateSymbols.FirstOrDefault()) as IPropertySymbol;
        if (property is null || !SymbolEqualityComparer.Default.Equals(property.ContainingType, host.Class))
        {
            return [];
        }

        return property.IsStatic
            ? [Edit.Replace(receiver, host.Name)]
            : Edit.Wrap(receiver, $"(({host.Name})({host.Spell(host.Class)})", ")");
    }

    private static SimpleNameSyntax? LastName(SyntaxNode node) =>
        node switch
        {
            MemberAccessExpressionSyntax access => access.Name,
            QualifiedNameSyntax qualified => qualified.Right,
            _ => node as SimpleNameSyntax,
        };

    private static ExpressionSyntax? ReceiverOf(IdentifierNameSyntax name) =>
        name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
            MemberBindingExpressionSyntax binding => binding
                .Ancestors()
                .OfType<ConditionalAccessExpressionSyntax>()
                .First(access => access.WhenNotNull.SpanStart == binding.SpanStart)
                .Expression,
            _ => null,
        };

    // Neither the middle of a ?. chain nor the operand of nameof can take a cast, and this and base need none.
    private static bool CanBeCast(ExpressionSyntax receiver)
    {
        var isInChain = receiver.GetFirstToken().Text is "." or "[";
        var isInNameOf = receiver.Ancestors().Any(IsNameOf);
        return !isInChain && !isInNameOf && receiver is not (ThisExpressionSyntax or BaseExpressionSyntax);
    }

    private static bool IsNameOf(SyntaxNode node) =>
        node is InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.Text: "nameof" } };
}
