using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Abstractions;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Mends the Java that parses as C# but does not compile. Each repair starts from a compiler error, so valid C# is
/// never changed.
/// </summary>
internal sealed class JavaSpellings(BoundBody body)
{
    private const string AnyNumber =
        "(sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal)";

    public IEnumerable<Edit> Repair(Diagnostic error)
    {
        var node = body.NodeOf(error);
        if (body.Java.Options.IsJava && new JavaSemantics(body).Repair(error, node) is [_, ..] edits)
        {
            return edits;
        }

        return body.Java.Offer(FromLibrary(error, node)) ?? BySpelling(error, node);
    }

    private List<Edit>? FromLibrary(Diagnostic error, SyntaxNode node) =>
        (error.Id, node) switch
        {
            // A type that is unknown, or lacks its type arguments.
            ("CS0103" or "CS0246" or "CS0305", SimpleNameSyntax name) => JavaUtilTypes.Translate(body, name),

            // An assignment to the variable of a loop.
            ("CS1656", _) => JavaScopes.CopyLoopVariable(body, node),

            // A size for an inner array.
            ("CS0178", _) => JaggedArrays.Rewrite(node.FirstAncestorOrSelf<ArrayCreationExpressionSyntax>()),

            // Braces alone for an inner array.
            ("CS0623", InitializerExpressionSyntax inner) => JaggedArrays.NameType(body, inner),

            // A nullable value where a primitive is needed, or an argument that Java's collections take.
            ("CS0266" or "CS1503", _) => JavaWrappers.Unbox(body, node) ?? JavaUtilTypes.Construct(body, node),
            ("CS0019", BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both) => JavaWrappers.Unbox(
                body,
                both.Left
            ) ?? JavaWrappers.Unbox(body, both.Right),
            _ => null,
        };

    private IEnumerable<Edit> BySpelling(Diagnostic error, SyntaxNode node)
    {
        var subject = node is MemberAccessExpressionSyntax access ? access.Name : node;
        return (error.Id, subject) switch
        {
            // A name that is unknown, or out of reach.
            ("CS0103" or "CS0246", IdentifierNameSyntax name) => UnknownName(name),
            ("CS0122", IdentifierNameSyntax name) when !FollowsDot(name) => UnknownName(name),

            // A member that is missing, out of reach, or no method.
            ("CS1061" or "CS0117" or "CS1955" or "CS0122" or "CS0149", SimpleNameSyntax name) => UnknownMember(name),
            ("CS0234", { Parent: MemberAccessExpressionSyntax member }) => JavaSystem.Translate(member),
            ("CS0176", { Parent: MemberAccessExpressionSyntax member }) => StaticThroughInstance(member),

            // A constructor that takes no such argument.
            ("CS1503", _) => Creation(node.FirstAncestorOrSelf<ArgumentSyntax>()?.Parent?.Parent),
            ("CS1729", _) => Creation(node.FirstAncestorOrSelf<ObjectCreationExpressionSyntax>()),

            // What Java allows and C# does not.
            ("CS0163" or "CS8070", _) => JavaSwitches.FallThrough(node.FirstAncestorOrSelf<SwitchSectionSyntax>()),
            ("CS0160", _) => JavaCatches.AllowUnreachable(node.FirstAncestorOrSelf<CatchClauseSyntax>()),
            ("CS0037", _) => JavaWrappers.AllowNull(body, node),
            ("CS0136", _) => JavaScopes.RenameInner(node, node.FindToken(error.Location.SourceSpan.Start)),
            _ => [],
        };
    }

    private static bool FollowsDot(SimpleNameSyntax name) =>
        (name.Parent as MemberAccessExpressionSyntax)?.Name == name;

    /// <summary>
    /// The whole of a name such as <c>java.lang.String</c>, and its last part. Any other name as it is.
    /// </summary>
    private static (SyntaxNode Node, string Word) WithoutPackage(IdentifierNameSyntax name)
    {
        var word = name.Identifier.Text;
        var whole = name.Parent?.Parent;
        if (word != "java" || whole is not (QualifiedNameSyntax or MemberAccessExpressionSyntax))
        {
            return (name, word);
        }

        var simple = JavaTypes.Unqualified(string.Concat(whole.DescendantTokens()));
        return simple is null ? (name, word) : (whole, simple);
    }

    private static bool HasNoEffect(SyntaxNode part) =>
        part
            is ThisExpressionSyntax
                or ParenthesizedExpressionSyntax
                or CastExpressionSyntax
                or TypeSyntax
                or TypeArgumentListSyntax;

    private List<Edit> UnknownMember(SimpleNameSyntax name) => new JavaMembers(body, name).Repair();

    /// <summary>
    /// Java reaches a static member through an instance too. The instance is dropped, so one whose evaluation could do
    /// something is left an error.
    /// </summary>
    private List<Edit> StaticThroughInstance(MemberAccessExpressionSyntax access)
    {
        var instance = access.Expression;
        var canDrop =
            instance.DescendantNodesAndSelf().All(HasNoEffect) && body.SymbolOf(instance) is not IPropertySymbol;
        if (!canDrop || body.Model.GetSymbolInfo(access).CandidateSymbols is not [var member, ..])
        {
            return [];
        }

        return [Edit.Replace(instance, body.Host.Spell(member.ContainingType))];
    }

    private List<Edit> UnknownName(IdentifierNameSyntax name)
    {
        var (node, word) = WithoutPackage(name);
        switch (word)
        {
            case "super":
                return [Edit.Replace(node, "base")];
            case "System":
                return [Edit.Replace(node, "global::System")];
            case "Number" when node.Parent.IsKind(SyntaxKind.IsExpression):
                return [Edit.Replace(node, AnyNumber)];
        }

        if (JavaTypes.InSource(word) is not { } type)
        {
            return UnknownMember(name);
        }

        if (JavaTypes.IsWrapper(word) && JavaWrappers.MustHoldNull(body, node))
        {
            return [Edit.Replace(node, type + "?")];
        }

        return JavaCatches.Translate(body, node, word) ?? [Edit.Replace(node, type)];
    }

    /// <summary>
    /// <c>new Integer(1)</c> is the value, and <c>new RuntimeException(cause)</c> takes its message from the cause.
    /// </summary>
    private List<Edit> Creation(SyntaxNode? node)
    {
        if (node is not ObjectCreationExpressionSyntax { ArgumentList.Arguments: [var argument] } creation)
        {
            return [];
        }

        if (body.SymbolOf(creation.Type) is not ITypeSymbol made)
        {
            return [];
        }

        var type = body.Host.Spell(made);
        var given = body.TypeOf(argument.Expression);
        if (made.IsPrimitive() && given.Is(SpecialType.System_String))
        {
            return Edit.Keep(creation, [argument], $"{type}.valueOf(", ")");
        }

        var isBuiltInValue = made.SpecialType != SpecialType.None && made.IsValueType;
        if (isBuiltInValue || made.Is(SpecialType.System_String))
        {
            return Edit.Keep(creation, [argument], $"(({type})(", "))");
        }

        if (made.IsException() && given.IsException())
        {
            const string Message = "__cause == null ? null : __cause.GetType().FullName + \": \" + __cause.Message";
            var closing = $") switch {{ var __cause => new {type}({Message}, __cause) }})";
            return Edit.Keep(creation, [argument], "((", closing);
        }

        return [];
    }
}
