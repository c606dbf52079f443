using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Under a dialect, gives Java's meaning to text that C# would compile to something else: <c>==</c>, <c>throw</c> and
/// the cast of null. Each edit leaves text that needs no second one.
/// </summary>
internal sealed class JavaSemantics(BoundBody body)
{
    private const string Objects = HelperSources.Prefix + "JavaObjects.";

    /// <summary>Whether the node is of a kind that may need an edit.</summary>
    public static bool IsCandidate(SyntaxNode node) =>
        node is CastExpressionSyntax or ThrowStatementSyntax { Expression: not null } or ThrowExpressionSyntax
        || node.Kind() is SyntaxKind.EqualsExpression or SyntaxKind.NotEqualsExpression;

    /// <summary>The edits of one round. A node inside another that is edited waits for the next.</summary>
    public List<Edit> Review()
    {
        var edits = new List<Edit>();
        var editedTo = 0;
        foreach (var node in body.Root.DescendantNodes().Where(node => body.Contains(node.SpanStart)))
        {
            if (node.SpanStart >= editedTo && EditsOf(node) is [_, ..] own)
            {
                edits.AddRange(own);
                editedTo = node.Span.End;
            }
        }

        return edits;
    }

    /// <summary>Mends the text of the same kinds that C# refuses.</summary>
    public List<Edit> Repair(Diagnostic error, SyntaxNode node) =>
        (error.Id, node) switch
        {
            ("CS0037" or "CS0403" or "CS1503", _) => NullAsDefault(node),
            ("CS0019", BinaryExpressionSyntax comparison) when IsCandidate(comparison) => CompareWithBox(comparison),
            ("CS1061" or "CS1929", _) => UnboxReceiver(node),
            _ => [],
        };

    /// <summary>
    /// A null for a <c>decimal</c>, a <c>DateTime</c> or another struct that Java lacks becomes its default. The worker
    /// took that type for a class.
    /// </summary>
    private List<Edit> NullAsDefault(SyntaxNode node)
    {
        var value = (node as CastExpressionSyntax)?.Expression ?? node as ExpressionSyntax;
        if (value is null || !value.IsKind(SyntaxKind.NullLiteralExpression) || !LooksLikeClass(TargetOf(value)))
        {
            return [];
        }

        return [Edit.Replace(value, "default")];
    }

    private static bool LooksLikeClass(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Struct or TypeKind.Enum or TypeKind.TypeParameter }
        && !type.HoldsNull()
        && !type.IsJavaPrimitive();

    private static bool CanHoldBox(ITypeSymbol? type) =>
        type?.TypeKind == TypeKind.Interface
        || type?.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType or SpecialType.System_Enum;

    private ITypeSymbol? TargetOf(ExpressionSyntax value)
    {
        switch (value.Parent)
        {
            case AssignmentExpressionSyntax assignment:
                return body.TypeOf(assignment.Left);
            case ConditionalExpressionSyntax choice:
                return body.TypeOf(choice.WhenTrue == value ? choice.WhenFalse : choice.WhenTrue);
            case CastExpressionSyntax cast:
                return body.TypeOf(cast.Type);
            case ArgumentSyntax { Parent: ArgumentListSyntax list } argument:
                var called = body.Model.GetSymbolInfo(list.Parent!).CandidateSymbols;
                var index = list.Arguments.IndexOf(argument);
                return called is [IMethodSymbol method] ? method.Parameters.ElementAtOrDefault(index)?.Type : null;
            default:
                return body.Model.GetTypeInfo(value).ConvertedType;
        }
    }

    private List<Edit> EditsOf(SyntaxNode node) =>
        node switch
        {
            VariableDeclarationSyntax local => JavaWrappers.KeepNull(body, local),
            CastExpressionSyntax cast when LooksLikeClass(body.TypeOf(cast.Type)) => UnboxNullAsDefault(cast),
            CastExpressionSyntax cast => JavaWrappers.KeepNull(body, cast),
            ThrowStatementSyntax { Expression: { } thrown } => KeepFrames(thrown),
            ThrowExpressionSyntax expression => KeepFrames(expression.Expression),
            BinaryExpressionSyntax comparison when IsCandidate(comparison) => CompareBoxes(comparison),
            IdentifierNameSyntax or ElementAccessExpressionSyntax => JavaUnboxing.Review(body, (ExpressionSyntax)node),
            _ => [],
        };

    private List<Edit> UnboxReceiver(SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberAccessExpressionSyntax>() is { } access
            ? JavaUnboxing.Review(body, access.Expression)
            : [];

    private List<Edit> UnboxNullAsDefault(CastExpressionSyntax cast)
    {
        var type = body.TypeOf(cast.Type)!;
        var isDone =
            cast.Expression is ParenthesizedExpressionSyntax
            {
                Expression: BinaryExpressionSyntax { Right: DefaultExpressionSyntax }
            };
        if (isDone || !body.Model.ClassifyConversion(cast.Expression, type, isExplicitInSource: true).IsUnboxing)
        {
            return [];
        }

        return Edit.Wrap(cast.Expression, "((object)", $" ?? default({body.Host.Spell(type)}))");
    }

    private List<Edit> KeepFrames(ExpressionSyntax thrown)
    {
        var isDone = thrown.ToString().StartsWith(Objects, StringComparison.Ordinal);
        if (isDone || thrown is BaseObjectCreationExpressionSyntax || !body.TypeOf(thrown).IsException())
        {
            return [];
        }

        return Edit.Wrap(thrown, $" {Objects}Rethrow(", ")");
    }

    /// <summary>
    /// <c>Boolean.TRUE</c> and an enum constant are objects in Java, so an Object can be compared with them.
    /// </summary>
    private List<Edit> CompareWithBox(BinaryExpressionSyntax comparison)
    {
        ITypeSymbol?[] sides = [body.TypeOf(comparison.Left), body.TypeOf(comparison.Right)];
        var hasValue = sides.Any(side => side.IsPrimitive() || side?.TypeKind == TypeKind.Enum);
        return hasValue && sides.Any(CanHoldBox) ? AsSame(comparison) : [];
    }

    private List<Edit> CompareBoxes(BinaryExpressionSyntax comparison)
    {
        var isOwnOperator = body.SymbolOf(comparison) is IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator };
        if (isOwnOperator || !CanHoldBox(body.TypeOf(comparison.Left)) || !CanHoldBox(body.TypeOf(comparison.Right)))
        {
            return [];
        }

        return AsSame(comparison);
    }

    private static List<Edit> AsSame(BinaryExpressionSyntax comparison)
    {
        var not = comparison.IsKind(SyntaxKind.NotEqualsExpression) ? "!" : " ";
        return Edit.Keep(comparison, [comparison.Left, comparison.Right], $"{not}{Objects}Same(", ", ", ")");
    }
}
