using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Tool.Api.Model;

/// <summary>What stands for each type parameter: a type, or another name.</summary>
internal sealed class TypeArguments
{
    public static readonly TypeArguments None = new([]);

    private readonly Dictionary<string, Argument> _arguments;

    private TypeArguments(Dictionary<string, Argument> arguments)
    {
        _arguments = arguments;
        ChangesNothing = arguments.All(pair => pair.Key == pair.Value.Text);
    }

    public bool ChangesNothing { get; }

    /// <summary>Adds arguments. Each replaces an earlier one for the same type parameter.</summary>
    public TypeArguments With(IEnumerable<Argument> added)
    {
        Dictionary<string, Argument>? arguments = null;
        foreach (var argument in added)
        {
            arguments ??= new(_arguments);
            arguments[argument.Name] = argument;
        }

        return arguments is null ? this : new(arguments);
    }

    /// <summary>Whether any of the arguments uses a name.</summary>
    public bool Mentions(string name) =>
        _arguments.Values.Any(argument => Tokens.Of(argument.Text).Exists(token => token.ValueText == name));

    /// <summary>Replaces the type parameters in a type.</summary>
    public TypeShape ApplyTo(TypeShape type) => ChangesNothing ? type : TypeShape.Parse(ApplyTo(type.Text));

    /// <summary>Replaces the type parameters in C# text, all at once.</summary>
    public string ApplyTo(string text)
    {
        if (ChangesNothing)
        {
            return text;
        }

        var tokens = Tokens.Of(text);
        var result = new StringBuilder();
        for (var i = 0; i < tokens.Count; i++)
        {
            var next = i + 1 < tokens.Count ? tokens[i + 1].Text : "";
            var isSimpleName = tokens[i].IsKind(SyntaxKind.IdentifierToken) && Tokens.StartsName(tokens, i);
            var isType = isSimpleName && next is not ("." or "=") && !Tokens.FollowsType(tokens, i);
            if (!isType || !_arguments.TryGetValue(tokens[i].ValueText, out var argument))
            {
                result.Append(tokens[i].ToFullString());
                continue;
            }

            if (next == "?" && (argument.DropsAnnotation || argument.Text.EndsWith('?')))
            {
                i++;
            }

            result.Append(argument.Text).Append(tokens[i].TrailingTrivia);
        }

        return result.ToString();
    }

    /// <param name="Name">The type parameter.</param>
    /// <param name="Text">What stands for it.</param>
    /// <param name="DropsAnnotation">
    /// Whether <c>T?</c> becomes plain, as it does when an unconstrained T is int.
    /// </param>
    public sealed record Argument(string Name, string Text, bool DropsAnnotation = false);
}
