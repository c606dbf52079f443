using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>The arguments of one use of an attribute, each with one spelling for its type and value.</summary>
internal sealed class AttributeValue
{
    private readonly ApiView _side;

    public AttributeValue(AttributeUse use, ApiView side)
    {
        _side = side;
        Positional = [.. use.Arguments.Where(argument => argument.Name is null).Select(Evaluate)];
        Items = [.. use.Arguments.Take(1).Select(Parse).SelectMany(ItemsOf).Select(Evaluate)];
        Named =
        [
            .. use
                .Arguments.Where(argument => argument.Name is not null)
                .Select(argument => KeyValuePair.Create(argument.Name!, Evaluate(argument)))
                .OrderBy(argument => argument.Key, StringComparer.Ordinal),
        ];
    }

    public IReadOnlyList<string> Positional { get; }

    public IReadOnlyList<KeyValuePair<string, string>> Named { get; }

    /// <summary>The items of the first argument, if that is an array.</summary>
    public IReadOnlyList<string> Items { get; }

    /// <summary>A text that is equal for equal uses.</summary>
    public string Key =>
        string.Join(", ", Positional.Concat(Named.Select(argument => $"{argument.Key}={argument.Value}")));

    /// <summary>A value without its cast or quotes: <c>(long)1</c> and <c>"1"</c> both give <c>1</c>.</summary>
    public static string Bare(string value) =>
        value.StartsWith('(') ? value[(value.IndexOf(')') + 1)..] : value.Trim('"');

    public string? Option(string name) => Named.FirstOrDefault(argument => argument.Key == name).Value;

    private static ExpressionSyntax Parse(AttributeArgument argument) =>
        SyntaxFactory.ParseExpression(argument.Text, options: Tokens.Options);

    private static IEnumerable<ExpressionSyntax> ItemsOf(ExpressionSyntax expression) =>
        (expression as ArrayCreationExpressionSyntax)?.Initializer?.Expressions ?? [];

    private string Evaluate(AttributeArgument argument) => Evaluate(Parse(argument));

    private string Evaluate(ExpressionSyntax expression)
    {
        if (expression is ArrayCreationExpressionSyntax array)
        {
            return $"{array.Type.ElementType}[{string.Join(',', ItemsOf(array).Select(Evaluate))}]";
        }

        return AsEnum(expression) is var (type, bits)
            ? $"({type}){bits.ToString(CultureInfo.InvariantCulture)}"
            : Tokens.Canonical(expression);
    }

    private (string Type, Int128 Bits)? AsEnum(ExpressionSyntax expression)
    {
        switch (expression)
        {
            case BinaryExpressionSyntax either
                when AsEnum(either.Left) is { } left && AsEnum(either.Right) is { } right:
                return (left.Type, left.Bits | right.Bits);
            case MemberAccessExpressionSyntax member:
                var type = TypeShape.Parse(member.Expression.ToString()).Name;
                return Number(type, _side.EnumValue(type, member.Name.Identifier.ValueText));
            case CastExpressionSyntax { Expression: ParenthesizedExpressionSyntax inner } cast:
                return Number(TypeShape.From(cast.Type).Name, Tokens.Canonical(inner.Expression));
            default:
                return null;
        }
    }

    private static (string Type, Int128 Bits)? Number(string type, string? text) =>
        Int128.TryParse(text, CultureInfo.InvariantCulture, out var bits) ? (type, bits) : null;
}
