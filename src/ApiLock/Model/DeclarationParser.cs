using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Tool.Api.Model;

/// <summary>Parses one line of a baseline. Syntax is enough, because every name in it is fully qualified.</summary>
internal static class DeclarationParser
{
    /// <exception cref="LimitException">The declaration is nested too deeply.</exception>
    public static Declaration Parse(string container, string text)
    {
        var unreadable = new Declaration(container, text);

        // Each level of nesting takes at least a character, so a short line needs no check.
        var isLong = text.Length > Limits.Nesting;
        if (isLong)
        {
            Nesting.CheckInterpolation(text);
            Nesting.Check(SyntaxFactory.ParseTokens(text, options: Tokens.Options));
        }

        if (ParseSyntax(text) is not { } syntax)
        {
            return unreadable;
        }

        if (isLong)
        {
            Nesting.Check(syntax);
        }

        if (Describe(unreadable, syntax) is not { } declaration)
        {
            return unreadable;
        }

        // Neither hiding a member nor having a pointer in the signature is a fact of its own.
        var modifiers = syntax
            .Modifiers.Select(token => token.Text)
            .Except(["new", "unsafe"])
            .Order(StringComparer.Ordinal)
            .ToList();
        var rest = syntax.DescendantTokens().Where(token => !syntax.Modifiers.Contains(token)).Select(Canonical);
        return declaration with
        {
            Canonical = string.Join(' ', modifiers.Concat(rest)),
            Modifiers = syntax is RecordDeclarationSyntax ? [.. modifiers, "record"] : modifiers,
            Attributes = Attributes(syntax.AttributeLists),
        };
    }

    /// <summary>Parses attributes that stand alone, such as <c>[A(1)]</c>.</summary>
    public static IReadOnlyList<AttributeUse> ParseAttributes(string text) =>
        Parse(Declaration.Global, text + " class C").Attributes;

    /// <summary>The same declaration with other types, or other names, for type parameters.</summary>
    public static Declaration Substitute(this Declaration declaration, TypeArguments arguments)
    {
        if (arguments.ChangesNothing)
        {
            return declaration;
        }

        return Parse(declaration.Container, arguments.ApplyTo(declaration.Text)) with
        {
            IsOblivious = declaration.IsOblivious,
            IsFromDependency = declaration.IsFromDependency,
            Line = declaration.Line,
            Original = declaration.Original ?? declaration,
        };
    }

    // To its callers and overrides, a method's or an indexer's "dynamic" input is an "object".
    private static string Canonical(SyntaxToken token)
    {
        if (token.Text != "dynamic" || token.Parent is not IdentifierNameSyntax name)
        {
            return Tokens.Canonical(token);
        }

        var owner = name.Parent is NullableTypeSyntax nullable ? nullable.Parent : name.Parent;
        var isInput = owner is ParameterSyntax { Modifiers: [], Parent.Parent: not DelegateDeclarationSyntax };
        return isInput ? "object" : token.Text;
    }

    private static MemberDeclarationSyntax? ParseSyntax(string text)
    {
        if (ParseValid(text.EndsWith('}') ? text : text + ";") is { } member and not GlobalStatementSyntax)
        {
            return member;
        }

        var asEnum = ParseValid($"enum E {{ {text} }}");
        return asEnum is EnumDeclarationSyntax { Members: [{ EqualsValue: not null } value] } ? value : null;
    }

    private static MemberDeclarationSyntax? ParseValid(string text)
    {
        var member = SyntaxFactory.ParseMemberDeclaration(text, options: Tokens.Options);
        var hasErrors = member?.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return hasErrors == false ? member : null;
    }

    private static Declaration? Describe(Declaration blank, MemberDeclarationSyntax syntax)
    {
        if (KindAndName(syntax) is not var (kind, name))
        {
            return null;
        }

        var type = TypeOf(syntax);
        var bases = (syntax as BaseTypeDeclarationSyntax)?.BaseList?.Types ?? [];
        var accessors = (syntax as BasePropertyDeclarationSyntax)?.AccessorList?.Accessors ?? [];
        var parameters = syntax.ChildNodes().OfType<BaseParameterListSyntax>().SelectMany(list => list.Parameters);
        return blank with
        {
            Kind = kind,
            Name = name,
            Type = type is null ? null : TypeShape.From(type),
            RefKind = type is RefTypeSyntax reference ? $"ref {reference.ReadOnlyKeyword.Text}".TrimEnd() : "",
            Parameters = [.. parameters.Where(parameter => parameter.Type is not null).Select(Parameter)],
            TypeParameters = TypeParameters(syntax),
            Accessors = [.. accessors.Select(Accessor)],
            Bases = [.. bases.Select(baseType => TypeShape.From(baseType.Type))],
            Value = Value(InitializerOf(syntax)),
        };
    }

    private static (DeclarationKind Kind, string Name)? KindAndName(MemberDeclarationSyntax syntax) =>
        syntax switch
        {
            BaseTypeDeclarationSyntax type => (KindOf(type), type.Identifier.ValueText),
            DelegateDeclarationSyntax type => (DeclarationKind.Delegate, type.Identifier.ValueText),
            ConstructorDeclarationSyntax member => (DeclarationKind.Constructor, member.Identifier.ValueText),
            MethodDeclarationSyntax member => (DeclarationKind.Method, member.Identifier.ValueText),
            OperatorDeclarationSyntax member => (DeclarationKind.Method, $"operator {member.OperatorToken.Text}"),
            PropertyDeclarationSyntax member => (DeclarationKind.Property, member.Identifier.ValueText),
            IndexerDeclarationSyntax => (DeclarationKind.Property, Declaration.IndexerName),
            EventFieldDeclarationSyntax { Declaration.Variables: [var one] } => (
                DeclarationKind.Event,
                one.Identifier.ValueText
            ),
            FieldDeclarationSyntax { Declaration.Variables: [var one] } => (
                DeclarationKind.Field,
                one.Identifier.ValueText
            ),
            EnumMemberDeclarationSyntax member => (DeclarationKind.EnumMember, member.Identifier.ValueText),
            _ => null,
        };

    private static TypeSyntax? TypeOf(MemberDeclarationSyntax syntax) =>
        syntax switch
        {
            DelegateDeclarationSyntax type => type.ReturnType,
            MethodDeclarationSyntax member => member.ReturnType,
            OperatorDeclarationSyntax member => member.ReturnType,
            BasePropertyDeclarationSyntax member => member.Type,
            BaseFieldDeclarationSyntax member => member.Declaration.Type,
            _ => null,
        };

    private static ExpressionSyntax? InitializerOf(MemberDeclarationSyntax syntax) =>
        syntax switch
        {
            BaseFieldDeclarationSyntax field => field.Declaration.Variables[0].Initializer?.Value,
            EnumMemberDeclarationSyntax member => member.EqualsValue?.Value,
            _ => null,
        };

    private static DeclarationKind KindOf(BaseTypeDeclarationSyntax type) =>
        type.Kind() switch
        {
            SyntaxKind.EnumDeclaration => DeclarationKind.Enum,
            SyntaxKind.InterfaceDeclaration => DeclarationKind.Interface,
            SyntaxKind.StructDeclaration or SyntaxKind.RecordStructDeclaration => DeclarationKind.Struct,
            _ => DeclarationKind.Class,
        };

    private static Accessor Accessor(AccessorDeclarationSyntax syntax) =>
        new(syntax.Keyword.Text, syntax.Modifiers.Any(SyntaxKind.ProtectedKeyword));

    private static Parameter Parameter(ParameterSyntax syntax) =>
        new(
            syntax.Identifier.ValueText,
            TypeShape.From(syntax.Type!),
            [.. syntax.Modifiers.Select(token => token.Text)],
            Value(syntax.Default?.Value),
            Attributes(syntax.AttributeLists)
        );

    private static TypeParameter[] TypeParameters(MemberDeclarationSyntax syntax)
    {
        if (syntax.ChildNodes().OfType<TypeParameterListSyntax>().FirstOrDefault() is not { } list)
        {
            return [];
        }

        var clauses = syntax
            .ChildNodes()
            .OfType<TypeParameterConstraintClauseSyntax>()
            .ToLookup(clause => clause.Name.Identifier.ValueText);
        return [.. list.Parameters.Select(parameter => TypeParameter(parameter, clauses))];
    }

    private static TypeParameter TypeParameter(
        TypeParameterSyntax syntax,
        ILookup<string, TypeParameterConstraintClauseSyntax> clauses
    )
    {
        var name = syntax.Identifier.ValueText;
        var constraints = clauses[name]
            .SelectMany(clause => clause.Constraints)
            .Select(constraint => constraint is ConstructorConstraintSyntax ? "new()" : constraint.ToString());
        return new(name, syntax.VarianceKeyword.Text, [.. constraints], Attributes(syntax.AttributeLists));
    }

    private static AttributeUse[] Attributes(SyntaxList<AttributeListSyntax> lists) =>
        [.. lists.SelectMany(list => list.Attributes.Select(attribute => Attribute(list, attribute)))];

    private static AttributeUse Attribute(AttributeListSyntax list, AttributeSyntax syntax)
    {
        var arguments = (syntax.ArgumentList?.Arguments ?? []).Select(argument => new AttributeArgument(
            argument.NameEquals?.Name.Identifier.ValueText,
            argument.Expression.ToString()
        ));
        return new(list.Target?.Identifier.Text ?? "", syntax.Name.ToString(), [.. arguments]);
    }

    private static string? Value(SyntaxNode? node) => node is null ? null : Tokens.Canonical(node);
}
