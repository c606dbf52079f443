using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>Code around a method. One object serves all instances and threads.</summary>
[NotTransformed]
public interface IComponentMethodAdvice
{
    /// <summary>
    /// Runs in place of the method. It calls <see cref="IComponentMethodInvocation.Proceed"/> to run the rest.
    /// </summary>
    void Advise(IComponentMethodInvocation invocation);
}
