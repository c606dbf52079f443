namespace Plastic;

/// <summary>
/// The parts of <see cref="IInstructionBuilder.StartTryCatch"/>, in this order. Plastic implements this.
/// </summary>
public interface ITryCatchBlock
{
    /// <summary>
    /// Adds the guarded code. What it leaves on the stack is there afterwards, so each catch must leave like values.
    /// </summary>
    ITryCatchBlock AddTry(Action<IInstructionBuilder> build);

    /// <summary>
    /// Adds a handler, which finds only the exception on the stack. What was there before the block goes back under
    /// what it leaves.
    /// </summary>
    ITryCatchBlock AddCatch(TypeName exceptionType, Action<IInstructionBuilder> build);

    /// <summary>Adds code that runs however the others end. It cannot return.</summary>
    ITryCatchBlock AddFinally(Action<IInstructionBuilder> build);
}
