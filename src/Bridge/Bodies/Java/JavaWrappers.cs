using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// A wrapper such as <c>Integer</c> is its primitive, except where the text shows that it may be null.
/// </summary>
internal static class JavaWrappers
{
    private static readonly Regex WrapperName = new(
        @"^(java\.lang\.|System\.)?"
            + @"(Boolean|Byte|Char(acter)?|Short|Integer|Int(16|32|64)|Long|Float|Single|Double)\b(?!\s*\.)"
    );

    private static readonly Regex BoxMaker = new(@"^(new\s+\w|(java\.lang\.)?(Boolean\.(TRUE|FALSE)$|\w+\.valueOf\b))");

    /// <summary>Whether a wrapper's name, in this place, must become the nullable form of its primitive.</summary>
    public static bool MustHoldNull(BoundBody body, SyntaxNode name) =>
        name.Parent switch
        {
            VariableDeclarationSyntax declaration => declaration.Variables.Any(MeetsNull),
            CastExpressionSyntax cast => TakesNull(body, cast),
            _ => false,
        };

    /// <summary>
    /// Boolean, Byte and Double are .NET's names too, so they compile. The first error is at the null that such a local
    /// is given, and this makes the local nullable.
    /// </summary>
    public static IEnumerable<Edit> AllowNull(BoundBody body, SyntaxNode value)
    {
        var variable = value.Parent is AssignmentExpressionSyntax assignment
            ? Declarator(body, assignment.Left)
            : value.Parent?.Parent;
        var type = (variable?.Parent as VariableDeclarationSyntax)?.Type as IdentifierNameSyntax;
        return type?.Identifier.Text is "Boolean" or "Byte" or "Double" ? [Edit.After(type, "?")] : [];
    }

    /// <summary>Whether the type is a primitive that the worker wrote as its wrapper.</summary>
    public static bool IsWrapperName(BoundBody body, TypeSyntax type) =>
        body.TypeOf(type).IsJavaPrimitive() && WrapperName.IsMatch(body.WrittenAs(type));

    /// <summary>
    /// The type in the declaration of the local that an expression names; null for any other expression.
    /// </summary>
    public static TypeSyntax? DeclaredTypeOf(BoundBody body, ExpressionSyntax use) =>
        (body.SymbolOf(use) as ILocalSymbol)?.DeclaringSyntaxReferences[0].GetSyntax() switch
        {
            VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax declaration } => declaration.Type,
            ForEachStatementSyntax loop => loop.Type,
            _ => null,
        };

    /// <summary>Under a dialect, a cast to a wrapper gives null wherever null can go.</summary>
    public static List<Edit> KeepNull(BoundBody body, CastExpressionSyntax cast)
    {
        var isNull = cast.Expression.IsKind(SyntaxKind.NullLiteralExpression);
        var mayBeNull = body.TypeOf(cast.Expression).HoldsNull() && GoesWhereNullCan(body, cast);
        return (isNull || mayBeNull) && IsWrapperName(body, cast.Type) ? [Edit.After(cast.Type, "?")] : [];
    }

    /// <summary>
    /// Under a dialect, so does a local of a wrapper's type that is given such a cast. An array of wrappers holds nulls
    /// if one of its elements is compared with null.
    /// </summary>
    public static List<Edit> KeepNull(BoundBody body, VariableDeclarationSyntax declaration)
    {
        if (declaration.Type is ArrayTypeSyntax array)
        {
            return IsWrapperName(body, array.ElementType) ? KeepNullElements(body, declaration, array) : [];
        }

        bool IsGivenCast(VariableDeclaratorSyntax variable)
        {
            var uses = UsesOf(body, variable);
            var values = uses.Select(AssignedValue).Append(variable.Initializer?.Value);
            var isPassedByReference = uses.Exists(use => use.Parent is ArgumentSyntax { RefKindKeyword.Text: not "" });
            return !isPassedByReference && values.Any(value => MayCastNull(body, value));
        }

        var needsNull = IsWrapperName(body, declaration.Type) && declaration.Variables.Any(IsGivenCast);
        return needsNull ? [Edit.After(declaration.Type, "?")] : [];
    }

    /// <summary>Whether the worker wrote the value as an object, although it is a primitive here.</summary>
    public static bool IsBox(BoundBody body, ExpressionSyntax value)
    {
        var type = (value as CastExpressionSyntax)?.Type ?? DeclaredTypeOf(body, value);
        return type is null ? BoxMaker.IsMatch(body.WrittenAs(value)) : WrapperName.IsMatch(body.WrittenAs(type));
    }

    /// <summary>Whether the value is a wrapper's local, or an element of one, that has been made nullable.</summary>
    public static bool IsNullableLocal(BoundBody body, ExpressionSyntax value)
    {
        var local = value;
        while (local is ElementAccessExpressionSyntax element)
        {
            local = element.Expression;
        }

        if (local is not IdentifierNameSyntax || !body.TypeOf(value).IsNullable())
        {
            return false;
        }

        var written = DeclaredTypeOf(body, local) is { } declared ? body.WrittenAs(declared) : "";
        return WrapperName.IsMatch(written) && !written.Contains('?');
    }

    /// <summary>
    /// Mends a nullable value where a primitive is needed. Java unboxes it, unless it goes to a local of a wrapper's
    /// type. Null if the error is about something else.
    /// </summary>
    public static List<Edit>? Unbox(BoundBody body, SyntaxNode node)
    {
        if (node is not ExpressionSyntax value || body.TypeOf(value) is not { } type || !type.IsNullable())
        {
            return null;
        }

        var declared = value.Ancestors().First(outer => outer is not ParenthesizedExpressionSyntax) switch
        {
            EqualsValueClauseSyntax { Parent.Parent: VariableDeclarationSyntax declaration } => declaration.Type,
            AssignmentExpressionSyntax assignment => DeclaredTypeOf(body, assignment.Left),
            _ => null,
        };
        if (declared is not null && IsWrapperName(body, declared))
        {
            return [Edit.After(declared, "?")];
        }

        return JavaUnboxing.Unbox(body, value);
    }

    private static List<Edit> KeepNullElements(
        BoundBody body,
        VariableDeclarationSyntax declaration,
        ArrayTypeSyntax array
    )
    {
        var element = body.TypeOf(array.ElementType);
        bool IsElement(ExpressionSyntax value) => SymbolEqualityComparer.Default.Equals(body.TypeOf(value), element);

        var isTested = declaration
            .Variables.SelectMany(variable => UsesOf(body, variable))
            .Select(use => use.Ancestors().TakeWhile(outer => outer is ElementAccessExpressionSyntax).LastOrDefault())
            .Any(access => access is ExpressionSyntax value && IsElement(value) && HasNullSide(value.Parent!));
        var made = declaration
            .DescendantNodes()
            .OfType<ArrayCreationExpressionSyntax>()
            .Select(creation => creation.Type.ElementType)
            .Where(IsElement)
            .ToList();
        if (!isTested || made.Count == 0)
        {
            return [];
        }

        return [.. made.Append(array.ElementType).Select(type => Edit.After(type, "?"))];
    }

    private static List<IdentifierNameSyntax> UsesOf(BoundBody body, VariableDeclaratorSyntax variable) =>
        [
            .. body
                .Root.DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .Where(use => use.Identifier.Text == variable.Identifier.Text && Declarator(body, use) == variable),
        ];

    private static ExpressionSyntax? AssignedValue(ExpressionSyntax use) =>
        use.Parent is AssignmentExpressionSyntax assignment && assignment.Left == use ? assignment.Right : null;

    private static bool MayCastNull(BoundBody body, ExpressionSyntax? value) =>
        value switch
        {
            ParenthesizedExpressionSyntax outer => MayCastNull(body, outer.Expression),
            ConditionalExpressionSyntax choice => MayCastNull(body, choice.WhenTrue)
                || MayCastNull(body, choice.WhenFalse),
            CastExpressionSyntax cast => IsWrapperName(body, cast.Type) && body.TypeOf(cast.Expression).HoldsNull(),
            _ => false,
        };

    /// <summary>As <see cref="TakesNull"/>, for a value whose surroundings the compiler already understands.</summary>
    private static bool GoesWhereNullCan(BoundBody body, ExpressionSyntax value) =>
        value.Parent switch
        {
            ParenthesizedExpressionSyntax outer => GoesWhereNullCan(body, outer),
            ConditionalExpressionSyntax choice when choice.Condition != value => GoesWhereNullCan(body, choice),
            CastExpressionSyntax cast => body.TypeOf(cast.Type).HoldsNull(),
            BinaryExpressionSyntax test when HasNullSide(test) || test.IsKind(SyntaxKind.IsExpression) => true,
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" } test => IsBox(body, test.OtherSide(value)),
            ArgumentSyntax { Parent.Parent: { } call } when body.SymbolOf(call)?.Name == nameof(Equals) => true,
            _ => body.Model.GetTypeInfo(value).ConvertedType.HoldsNull(),
        };

    private static VariableDeclaratorSyntax? Declarator(BoundBody body, ExpressionSyntax use) =>
        (body.SymbolOf(use) as ILocalSymbol)?.DeclaringSyntaxReferences[0].GetSyntax() as VariableDeclaratorSyntax;

    /// <summary>Whether the value is compared with null, or goes to a place that can hold null.</summary>
    private static bool TakesNull(BoundBody body, ExpressionSyntax value)
    {
        switch (value.Parent)
        {
            case ParenthesizedExpressionSyntax outer:
                return TakesNull(body, outer);
            case BinaryExpressionSyntax binary:
                return HasNullSide(binary);
            case AssignmentExpressionSyntax { Left: var target }:
                return body.TypeOf(target).HoldsNull() || (Declarator(body, target) is { } local && MeetsNull(local));
            case EqualsValueClauseSyntax { Parent.Parent: VariableDeclarationSyntax declaration }:
                var isDeclaredSo = !declaration.Type.IsVar && body.TypeOf(declaration.Type).HoldsNull();
                return isDeclaredSo || declaration.Variables.Any(MeetsNull);
            case ReturnStatementSyntax:
                var returnsFromMethod = !body.Host.IsAsync && !value.Ancestors().Any(IsFunction);
                return returnsFromMethod && body.Host.Method.ReturnType.HoldsNull();
            default:
                return false;
        }
    }

    private static bool IsFunction(SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;

    private static bool HasNullSide(SyntaxNode node) =>
        node.ChildNodes().Any(side => side.IsKind(SyntaxKind.NullLiteralExpression));

    /// <summary>Whether the variable is given null anywhere, or compared with it.</summary>
    private static bool MeetsNull(VariableDeclaratorSyntax variable)
    {
        if (variable.Initializer?.Value.IsKind(SyntaxKind.NullLiteralExpression) == true)
        {
            return true;
        }

        return variable
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .Where(node => node is BinaryExpressionSyntax or AssignmentExpressionSyntax && HasNullSide(node))
            .SelectMany(node => node.ChildNodes().OfType<IdentifierNameSyntax>())
            .Any(side => side.Identifier.Text == variable.Identifier.Text);
    }
}
