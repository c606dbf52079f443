using Plastic.Abstractions;

namespace Plastic;

/// <summary>Code around a method that returns a task. One object serves all instances and threads.</summary>
[NotTransformed]
public interface IAsyncMethodAdvice
{
    /// <summary>Runs in place of the method. The caller's task ends when this one does.</summary>
    ValueTask AdviseAsync(IAsyncMethodInvocation invocation);
}
