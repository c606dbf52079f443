using Microsoft.CodeAnalysis;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>PublicApiGenerator's text, as declarations.</summary>
internal sealed class Listing
{
    private readonly Stack<string> _containers = new([Declaration.Global]);

    // The type or namespace that the last statement declared, and that a brace would open.
    private string? _opening;

    private Listing() { }

    public List<Declaration> Declarations { get; } = [];

    /// <summary>The attributes of the assembly, each in brackets and without its target.</summary>
    public List<string> AssemblyAttributes { get; } = [];

    /// <exception cref="FormatException">The braces do not match, or a merge conflict is left in the text.</exception>
    /// <exception cref="LimitException">The text is nested too deeply.</exception>
    public static Listing Parse(string text)
    {
        var listing = new Listing();
        foreach (var statement in Statement.Split(text))
        {
            listing.Read(statement);
        }

        if (listing._containers.Count > 1)
        {
            throw new FormatException($"is damaged: the block of {listing._containers.Peek()} is never closed.");
        }

        return listing;
    }

    private static List<SyntaxToken> WithoutBody(List<SyntaxToken> tokens) =>
        tokens switch
        {
            [_, .., { Text: "{" }, { Text: "}" }] => tokens[..^2],
            [_, .., { Text: ";" or "," }] => tokens[..^1],
            _ => tokens,
        };

    // Mends "where out T :", "typeof(List<!0>)" and "typeof(Cart?)", which are too common to spend trailer lines on.
    private static List<SyntaxToken> WithoutMisprints(List<SyntaxToken> tokens)
    {
        var kept = new List<SyntaxToken>(tokens.Count);
        var inTypeOf = false;
        var previous = "";
        foreach (var token in tokens)
        {
            var text = token.Text;
            inTypeOf = text == "typeof" || (inTypeOf && text != ")");
            var isVariance = previous == "where" && text is "in" or "out";
            var isNoise = inTypeOf && (text is "?" or "!" || previous == "!");
            if (!isVariance && !isNoise)
            {
                kept.Add(token);
            }

            previous = text;
        }

        return kept;
    }

    private void Read(Statement statement)
    {
        Nesting.Check(statement.Parts);
        var opening = _opening;
        _opening = null;
        switch (statement.Parts)
        {
            case [{ Text: "{" }]:
                Open(opening, statement.Line);
                break;
            case [{ Text: "}" }] when _containers.Count > 1:
                _containers.Pop();
                break;
            case [{ Text: "namespace" }, .. var name]:
                _opening = string.Concat(name.TakeWhile(token => token.Text != "{").Select(token => token.ValueText));
                break;
            case [_, _, _, .. var attribute] when statement.IsAssemblyAttribute:
                AssemblyAttributes.Add("[" + Tokens.OneLine(WithoutMisprints(attribute)));
                break;
            default:
                ReadDeclaration(statement);
                break;
        }
    }

    private void Open(string? container, int line)
    {
        if (container is null)
        {
            throw Damage.At(line, "a block opens, but no type or namespace does");
        }

        Limits.CheckNesting(_containers.Count);
        _containers.Push(container);
    }

    private void ReadDeclaration(Statement statement)
    {
        var text = Tokens.OneLine(WithoutMisprints(WithoutBody(statement.Parts)));
        var declaration = DeclarationParser.Parse(_containers.Peek(), text) with { Line = statement.Line };
        Declarations.Add(declaration);
        if (declaration.IsType || declaration.Kind == DeclarationKind.Unreadable)
        {
            _opening = declaration.Id;
        }
    }
}
