namespace Plastic;

/// <summary>Everything that stopped a transformation. Nothing was loaded or written.</summary>
public sealed class TransformationException : Exception
{
    internal TransformationException(params IReadOnlyList<TransformationProblem> problems)
        : base(
            Describe(problems),
            problems.Select(problem => problem.Exception).FirstOrDefault(exception => exception is not null)
        )
    {
        Problems = problems;
    }

    /// <summary>The problems, in the order found. There is at least one.</summary>
    public IReadOnlyList<TransformationProblem> Problems { get; }

    private static string Describe(IReadOnlyList<TransformationProblem> problems) =>
        problems.Count == 1
            ? problems[0].ToString()
            : $"The transformation has {problems.Count} problems:\n{string.Join('\n', problems)}";
}
