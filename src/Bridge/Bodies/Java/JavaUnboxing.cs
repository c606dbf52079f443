using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Unboxes a wrapper that may be null where Java does, so that null throws. C#'s operators would pass it on.
/// <code>
/// count &gt; 1   becomes   ((int)(object)(count)) &gt; 1
/// count++     becomes   JavaObjects.Operand(ref count)++
/// </code>
/// </summary>
internal static class JavaUnboxing
{
    public static List<Edit> Unbox(BoundBody body, ExpressionSyntax value) =>
        Edit.Wrap(value, $"(({body.Host.Spell(body.TypeOf(value)!.WithoutNullable())})(object)(", "))");

    /// <summary>The edits for one use of a variable; none unless it is a nullable wrapper that Java unboxes.</summary>
    public static List<Edit> Review(BoundBody body, ExpressionSyntax use)
    {
        var isChanged = IsChanged(use);
        if (!(isChanged || IsRead(body, use)) || !JavaWrappers.IsNullableLocal(body, use))
        {
            return [];
        }

        return isChanged ? Edit.Wrap(use, $" {HelperSources.Prefix}JavaObjects.Operand(ref ", ")") : Unbox(body, use);
    }

    public static ExpressionSyntax OtherSide(this BinaryExpressionSyntax binary, ExpressionSyntax side) =>
        binary.Left == side ? binary.Right : binary.Left;

    /// <summary>Whether the other side of <c>==</c> is a primitive, which makes Java compare values.</summary>
    public static bool IsComparedByValue(BoundBody body, BinaryExpressionSyntax test, ExpressionSyntax side)
    {
        var other = test.OtherSide(side);
        return body.TypeOf(other).IsPrimitive() && !JavaWrappers.IsBox(body, other);
    }

    private static bool IsChanged(ExpressionSyntax use) =>
        use.Parent switch
        {
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } => true,
            PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } => true,
            AssignmentExpressionSyntax { OperatorToken.Text: not ("=" or "??=") } change => change.Left == use,
            _ => false,
        };

    private static bool IsRead(BoundBody body, ExpressionSyntax use) =>
        use.Parent switch
        {
            ParenthesizedExpressionSyntax outer => IsRead(body, outer),
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" } test => IsComparedByValue(body, test, use),
            BinaryExpressionSyntax { OperatorToken.Text: "is" or "as" or "??" } => false,
            BinaryExpressionSyntax binary => !body.TypeOf(binary).Is(SpecialType.System_String),
            AssignmentExpressionSyntax { OperatorToken.Text: not ("=" or "??=") } change => change.Right == use
                && !body.TypeOf(change.Left).Is(SpecialType.System_String),
            CastExpressionSyntax cast => body.TypeOf(cast.Type).IsPrimitive(),
            MemberAccessExpressionSyntax access => access.Expression == use
                && access.Name.Identifier.Text is not ("HasValue" or "Value" or "GetValueOrDefault"),
            PrefixUnaryExpressionSyntax or SwitchStatementSyntax => true,
            _ => false,
        };
}
