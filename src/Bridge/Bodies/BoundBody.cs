using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Bridge.Bodies.Java;

namespace Plastic.Bridge.Bodies;

/// <summary>A body inside its host class, as the compiler understands it in one round of repairs.</summary>
/// <param name="Model">What the names in the host's source mean.</param>
/// <param name="Host">The class and method that the body belongs to.</param>
/// <param name="Text">The body alone.</param>
/// <param name="Offset">Where the body starts in the host's source.</param>
internal sealed record BoundBody(SemanticModel Model, HostClass Host, BodyText Text, int Offset)
{
    public SyntaxNode Root => Model.SyntaxTree.GetRoot();

    public JavaReading Java => Host.Java;

    public bool Contains(int position) => position >= Offset && position < Offset + Text.Current.Length;

    public bool Contains(Diagnostic error) => Contains(error.Location.SourceSpan.Start);

    public SyntaxNode NodeOf(Diagnostic error) =>
        Root.FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true);

    public ITypeSymbol? TypeOf(ExpressionSyntax expression) => Model.GetTypeInfo(expression).Type;

    public ISymbol? SymbolOf(SyntaxNode node) => Model.GetSymbolInfo(node).Symbol;

    /// <summary>Whether the worker wrote this word where the node now starts.</summary>
    public bool CameFrom(SyntaxNode node, string word) => Text.CameFrom(node.SpanStart - Offset, word);

    /// <summary>The worker's text that has become the node.</summary>
    public string WrittenAs(SyntaxNode node) => Text.WrittenBetween(node.SpanStart - Offset, node.Span.End - Offset);

    /// <summary>The message, with the worker's text and a caret under a position of the host's source.</summary>
    public string Show(int position, string message) => Text.Show(position - Offset, message);
}
