using System.Text;

namespace Plastic;

/// <summary>One thing that stops a transformation, or that it warns of.</summary>
public sealed class TransformationProblem
{
    internal TransformationProblem(string code, string cause, string remedy)
    {
        Code = code;
        Cause = cause;
        Remedy = remedy;
    }

    /// <summary>The kind of problem, such as <c>PLA010</c>.</summary>
    public string Code { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <summary>The id of the worker that asked for the change, if one did.</summary>
    public string? Worker { get; internal set; }

    /// <summary>The class concerned, if one is.</summary>
    public string? ClassName { get; internal set; }

    /// <summary>The field or method concerned, if one is.</summary>
    public string? Member { get; internal set; }

    /// <summary>Where the member is in the source, if there are symbols.</summary>
    public SourceLocation? Location { get; internal set; }

    /// <summary>The exception behind the problem, if there is one.</summary>
    public Exception? Exception { get; internal set; }

    /// <summary>The worker, class, member, cause and remedy, as text.</summary>
    public string Message
    {
        get
        {
            var text = new StringBuilder();
            text.Append(ClassName).Append(ClassName is null || Member is null ? "" : ".").Append(Member);
            if (Worker is not null)
            {
                text.Append(text.Length == 0 ? "Worker '" : ", worker '").Append(Worker).Append('\'');
            }

            text.Append(text.Length == 0 ? "" : ": ").Append(Cause);
            return text.Append(Cause.Contains('\n') ? '\n' : ' ').Append(Remedy).ToString();
        }
    }

    /// <summary>The location, code and message.</summary>
    public override string ToString() =>
        Location is null ? $"{Code}: {Message}" : $"{Location.File}:{Location.Line}: {Code}: {Message}";
}
