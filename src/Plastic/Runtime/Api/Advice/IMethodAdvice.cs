using Plastic.Abstractions;

namespace Plastic;

/// <summary>Code around a method. One object serves all instances and threads.</summary>
[NotTransformed]
public interface IMethodAdvice
{
    /// <summary>
    /// Runs in place of the method. It calls <see cref="IMethodInvocation.Proceed"/> to run the rest.
    /// </summary>
    void Advise(IMethodInvocation invocation);
}
