using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The tokens of a text that may not parse. Looking before the first or past the last finds nothing.</summary>
internal sealed class Tokens(string text)
{
    private readonly List<SyntaxToken> _tokens = [.. SyntaxFactory.ParseTokens(text)];

    public int Count => _tokens.Count;

    public SyntaxToken this[int index] => index >= 0 && index < Count ? _tokens[index] : default;

    public string At(int index) => this[index].Text;

    /// <summary>Whether the token is an identifier or a type's keyword.</summary>
    public bool IsName(int index) =>
        At(index) != "instanceof"
        && (this[index].IsKind(SyntaxKind.IdentifierToken) || SyntaxFacts.IsPredefinedType(this[index].Kind()));

    /// <summary>Whether <c>[]</c> starts at this token.</summary>
    public bool IsEmptyBrackets(int index) => At(index) == "[" && At(index + 1) == "]";
}
