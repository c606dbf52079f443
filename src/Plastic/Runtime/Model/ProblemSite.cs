namespace Plastic.Model;

/// <summary>
/// Where a problem is. It also makes the exception for a worker's wrong call. That exception carries the problem, so
/// the final report can list it.
/// </summary>
internal sealed record ProblemSite(
    string? ClassName = null,
    string? Member = null,
    SourceLocation? Location = null,
    string? Worker = null
)
{
    private const string ProblemKey = "Plastic.Problem";

    public TransformationProblem Problem(string code, string cause, string remedy, Exception? exception = null) =>
        new(code, cause, remedy)
        {
            ClassName = ClassName,
            Member = Member,
            Location = Location,
            Worker = Worker,
            Exception = exception,
        };

    public ArgumentException Argument(string code, string cause, string remedy) =>
        Carry(Problem(code, cause, remedy), message => new ArgumentException(message));

    public InvalidOperationException Invalid(string code, string cause, string remedy) =>
        Carry(Problem(code, cause, remedy), message => new InvalidOperationException(message));

    /// <summary>An error of a running program. No report will add its code, so the message has it.</summary>
    public InvalidOperationException AtRunTime(string code, string cause, string remedy) =>
        new(Problem(code, cause, remedy).ToString());

    public TransformationException Failure(string code, string cause, string remedy, Exception? exception = null) =>
        new(Problem(code, cause, remedy, exception));

    /// <summary>
    /// The problem that an exception carries, or a new one if it carries none. This site fills in what the problem
    /// lacks.
    /// </summary>
    public TransformationProblem Explain(Exception exception, string code, string who, string remedy)
    {
        var inner = exception;
        while (
            inner is TypeInitializationException or System.Reflection.TargetInvocationException
            && inner.InnerException is not null
        )
        {
            inner = inner.InnerException;
        }

        var problem =
            inner.Data[ProblemKey] as TransformationProblem
            ?? Problem(code, $"{who} threw {inner.GetType().Name}: {inner.Message}", remedy);
        problem.ClassName ??= ClassName;
        problem.Location ??= Location;
        problem.Worker ??= Worker;
        problem.Exception = inner;
        return problem;
    }

    private static T Carry<T>(TransformationProblem problem, Func<string, T> make)
        where T : Exception
    {
        var exception = make(problem.Message);
        exception.Data[ProblemKey] = problem;
        return exception;
    }
}
