using System.Diagnostics.CodeAnalysis;
using Plastic.Extensibility;

namespace Plastic;

/// <summary>
/// A method of a class under transformation. Around advice wraps inline advice, which wraps the body.
/// Plastic implements this.
/// </summary>
public interface IPlasticMethod : IAttributeAccess, ISourceTarget
{
    /// <summary>The class that has the method.</summary>
    IPlasticClass PlasticClass { get; }

    /// <summary>The method's signature.</summary>
    MethodDescription Description { get; }

    /// <summary>The parameters.</summary>
    IReadOnlyList<IMethodParameter> Parameters { get; }

    /// <summary>Whether it returns nothing.</summary>
    bool IsVoid { get; }

    /// <summary>Whether it is abstract, and has not been given an implementation.</summary>
    bool IsAbstract { get; }

    /// <summary>Whether it overrides a method of a base class.</summary>
    bool IsOverride { get; }

    /// <summary>Whether it returns a task or value task, as <see cref="AddAsyncAdvice"/> needs.</summary>
    bool ReturnsTask { get; }

    /// <summary>
    /// Whether it returns <see cref="IEnumerable{T}"/> or <see cref="IAsyncEnumerable{T}"/>, as
    /// <see cref="AddStreamAdvice"/> needs.
    /// </summary>
    bool ReturnsStream => false;

    /// <summary>The class, name and parameter types: <c>Shop.Cart.Add(int, string)</c>.</summary>
    string MethodIdentifier { get; }

    /// <summary>Where its body starts; null without symbols.</summary>
    SourceLocation? Location { get; }

    /// <summary>Whether it has a body that advice can wrap.</summary>
    [MemberNotNullWhen(false, nameof(CannotAdviseReason))]
    bool CanAdvise { get; }

    /// <summary>Why <see cref="CanAdvise"/> is false; otherwise null.</summary>
    string? CannotAdviseReason { get; }

    /// <summary>Wraps every call, from outside or inside the class. The first advice added is outermost.</summary>
    IPlasticMethod AddAdvice(IMethodAdvice advice);

    /// <summary>
    /// As <see cref="AddAdvice"/>, for a method that returns a task: this advice may await, and sees the awaited
    /// result.
    /// </summary>
    IPlasticMethod AddAsyncAdvice(IAsyncMethodAdvice advice);

    /// <summary>
    /// As <see cref="AddAdvice"/>, for a method that returns a stream: this advice surrounds each enumeration.
    /// </summary>
    IPlasticMethod AddStreamAdvice(IStreamAdvice advice) =>
        throw new NotSupportedException($"{GetType()} does not take stream advice.");

    /// <summary>
    /// Inline advice that runs first. It may store arguments or return; if it runs off its end, with an empty stack,
    /// the method goes on.
    /// </summary>
    IPlasticMethod InsertBefore(Action<IInstructionBuilder> build);

    /// <summary>
    /// Inline advice that runs after each normal return. The result, if any, is on the stack; the code leaves one
    /// there, or returns.
    /// </summary>
    IPlasticMethod InsertAfter(Action<IInstructionBuilder> build);

    /// <summary>
    /// Inline advice that handles an exception of that type, which is on the stack. It must return or throw.
    /// </summary>
    IPlasticMethod AddCatch(TypeName exceptionType, Action<IInstructionBuilder> build);

    /// <summary>
    /// Replaces the body, and the inline advice added so far. Around advice stays. An abstract method becomes
    /// concrete.
    /// </summary>
    IPlasticMethod ChangeImplementation(Action<IInstructionBuilder> build);

    /// <summary>
    /// Moves the body, with the inline advice added so far, to a new private method. This one calls it until it is
    /// changed.
    /// </summary>
    /// <returns>The new method.</returns>
    IPlasticMethod MoveImplementation(string newName);

    /// <summary>
    /// As <see cref="ChangeImplementation"/>, with a body that calls the same method on the value of a field.
    /// </summary>
    IPlasticMethod DelegateTo(IPlasticField field);

    /// <summary>
    /// As <see cref="ChangeImplementation"/>, with a body that calls the same method on what a parameterless method
    /// returns at each call.
    /// </summary>
    IPlasticMethod DelegateTo(IPlasticMethod method);

    /// <summary>A handle that calls the method, at any visibility.</summary>
    IMethodHandle GetHandle();
}
