using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>A call <c>receiver.name(arguments)</c> of a method that the receiver's .NET type lacks.</summary>
/// <param name="Body">The body that has it.</param>
/// <param name="Syntax">The whole call.</param>
/// <param name="Receiver">What stands before the dot: a value or a type.</param>
/// <param name="Type">The receiver's type.</param>
/// <param name="Name">The method's name.</param>
internal sealed record JavaCall(
    BoundBody Body,
    InvocationExpressionSyntax Syntax,
    ExpressionSyntax Receiver,
    ITypeSymbol Type,
    string Name
)
{
    public SeparatedSyntaxList<ArgumentSyntax> Arguments => Syntax.ArgumentList.Arguments;

    public ITypeSymbol? ArgumentType(int index) => Body.TypeOf(Arguments[index].Expression);

    /// <summary>Whether an argument still has an error, so that the call has to wait for a later round.</summary>
    public bool HasUnknownArgument => Arguments.Any(argument => Body.TypeOf(argument.Expression).IsUnknown());

    public string? ConstantText(int index) => Body.Model.GetConstantValue(Arguments[index].Expression).Value as string;

    /// <summary>Leaves the call an error, with this message.</summary>
    public List<Edit> Refuse(string message) =>
        Body.Java.Refuse(((MemberAccessExpressionSyntax)Syntax.Expression).Name, message);

    /// <summary>Keeps the receiver and the arguments, and puts these texts before, between and after them.</summary>
    public List<Edit> Rewrite(params string[] gaps) => Edit.Keep(Syntax, [Receiver, .. Arguments], gaps);

    /// <summary>As <see cref="Rewrite"/>, but drops the receiver, which is a type.</summary>
    public List<Edit> RewriteStatic(params string[] gaps) => Edit.Keep(Syntax, Arguments, gaps);
}
