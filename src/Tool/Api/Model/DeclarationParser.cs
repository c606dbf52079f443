using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Tool.Api.Model;

/// <summary>Parses one line of a baseline. Syntax alone is enough, because every name in it is fully qualified.</summary>
internal static class DeclarationParser
{
    public static Declaration Parse(string container, string text)
    {
        var unreadable = new Declaration(container, text);
        if (Syntax(text) is not { } syntax || Describe(unreadable, syntax) is not { } declaration)
        {
            return unreadable;
        }

        // Neither hiding a member nor having a pointer in the signature is a fact of its own.
        List<string> modifiers =
        [
            .. syntax.Modifiers.Select(token => token.Text).Except(["new", "unsafe"]).Order(StringComparer.Ordinal),
        ];
        var rest = syntax.DescendantTokens().Where(token => !syntax.Modifiers.Contains(token)).Select(Tokens.Canonical);
        return declaration with
        {
            Canonical = string.Join(' ', modifiers.Concat(rest)),
            Modifiers = syntax is RecordDeclarationSyntax ? [.. modifiers, "record"] : modifiers,
            Attributes = Attributes(syntax.AttributeLists),
        };
    }

    /// <summary>The same declaration with other types, or other names, for type parameters.</summary>
    public static Declaration Substitute(
        this Declaration declaration,
        IReadOnlyDictionary<string, string> replacements
    ) =>
        replacements.All(pair => pair.Key == pair.Value)
            ? declaration
            : Parse(declaration.Container, Tokens.Substitute(declaration.Text, replacements)) with
            {
                IsOblivious = declaration.IsOblivious,
                Line = declaration.Line,
            };

    private static MemberDeclarationSyntax? Syntax(string text) =>
        Valid(text.EndsWith('}') ? text : text + ";") is { } member and not GlobalStatementSyntax ? member
        : Valid($"enum E {{ {text} }}") is EnumDeclarationSyntax { Members: [{ EqualsValue: not null } value] } ? value
        : null;

    private static MemberDeclarationSyntax? Valid(string text) =>
        SyntaxFactory.ParseMemberDeclaration(text, options: Tokens.Options) is { } member
        && !member.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            ? member
            : null;

    private static Declaration? Describe(Declaration blank, MemberDeclarationSyntax syntax)
    {
        Declaration Named(
            DeclarationKind kind,
            string name,
            TypeSyntax? type = null,
            BaseParameterListSyntax? parameters = null
        ) =>
            blank with
            {
                Kind = kind,
                Name = name,
                Type = type is null ? null : TypeShape.From(type),
                RefKind = type is RefTypeSyntax reference ? $"ref {reference.ReadOnlyKeyword.Text}".TrimEnd() : "",
                Parameters =
                [
                    .. (parameters?.Parameters ?? []).Where(parameter => parameter.Type is not null).Select(Parameter),
                ],
                TypeParameters = TypeParameters(syntax),
                Accessors =
                [
                    .. ((syntax as BasePropertyDeclarationSyntax)?.AccessorList?.Accessors ?? []).Select(
                        accessor => new Accessor(
                            accessor.Keyword.Text,
                            accessor.Modifiers.Any(SyntaxKind.ProtectedKeyword)
                        )
                    ),
                ],
            };

        return syntax switch
        {
            BaseTypeDeclarationSyntax type => Named(KindOf(type), type.Identifier.ValueText) with
            {
                Bases = [.. (type.BaseList?.Types ?? []).Select(baseType => TypeShape.From(baseType.Type))],
            },
            DelegateDeclarationSyntax type => Named(
                DeclarationKind.Delegate,
                type.Identifier.ValueText,
                type.ReturnType,
                type.ParameterList
            ),
            ConstructorDeclarationSyntax member => Named(
                DeclarationKind.Constructor,
                member.Identifier.ValueText,
                null,
                member.ParameterList
            ),
            MethodDeclarationSyntax member => Named(
                DeclarationKind.Method,
                member.Identifier.ValueText,
                member.ReturnType,
                member.ParameterList
            ),
            OperatorDeclarationSyntax member => Named(
                DeclarationKind.Method,
                $"operator {member.OperatorToken.Text}",
                member.ReturnType,
                member.ParameterList
            ),
            PropertyDeclarationSyntax member => Named(
                DeclarationKind.Property,
                member.Identifier.ValueText,
                member.Type
            ),
            IndexerDeclarationSyntax member => Named(
                DeclarationKind.Property,
                "this[]",
                member.Type,
                member.ParameterList
            ),
            BaseFieldDeclarationSyntax { Declaration: { Variables: [var variable] } field } => Named(
                syntax is EventFieldDeclarationSyntax ? DeclarationKind.Event : DeclarationKind.Field,
                variable.Identifier.ValueText,
                field.Type
            ) with
            {
                Value = Value(variable.Initializer?.Value),
            },
            EnumMemberDeclarationSyntax member => Named(DeclarationKind.EnumMember, member.Identifier.ValueText) with
            {
                Value = Value(member.EqualsValue?.Value),
            },
            _ => null,
        };
    }

    private static DeclarationKind KindOf(BaseTypeDeclarationSyntax type) =>
        type.Kind() switch
        {
            SyntaxKind.EnumDeclaration => DeclarationKind.Enum,
            SyntaxKind.InterfaceDeclaration => DeclarationKind.Interface,
            SyntaxKind.StructDeclaration or SyntaxKind.RecordStructDeclaration => DeclarationKind.Struct,
            _ => DeclarationKind.Class,
        };

    private static Parameter Parameter(ParameterSyntax syntax) =>
        new(
            syntax.Identifier.ValueText,
            TypeShape.From(syntax.Type!),
            [.. syntax.Modifiers.Select(token => token.Text)],
            Value(syntax.Default?.Value),
            Attributes(syntax.AttributeLists)
        );

    private static List<TypeParameter> TypeParameters(MemberDeclarationSyntax syntax) =>
        [
            .. syntax
                .ChildNodes()
                .OfType<TypeParameterListSyntax>()
                .SelectMany(list => list.Parameters)
                .Select(parameter => new TypeParameter(
                    parameter.Identifier.ValueText,
                    parameter.VarianceKeyword.Text,
                    [
                        .. syntax
                            .ChildNodes()
                            .OfType<TypeParameterConstraintClauseSyntax>()
                            .Where(clause => clause.Name.Identifier.ValueText == parameter.Identifier.ValueText)
                            .SelectMany(clause => clause.Constraints)
                            .Select(constraint =>
                                constraint is ConstructorConstraintSyntax ? "new()" : constraint.ToString()
                            ),
                    ],
                    Attributes(parameter.AttributeLists)
                )),
        ];

    private static List<AttributeUse> Attributes(SyntaxList<AttributeListSyntax> lists) =>
        [
            .. lists.SelectMany(list =>
                list.Attributes.Select(attribute => new AttributeUse(
                    list.Target?.Identifier.Text ?? "",
                    attribute.Name.ToString(),
                    string.Join(", ", (attribute.ArgumentList?.Arguments ?? []).Select(Value))
                ))
            ),
        ];

    private static string? Value(SyntaxNode? node) =>
        node is null ? null : string.Concat(node.DescendantTokens().Select(Tokens.Canonical));
}
