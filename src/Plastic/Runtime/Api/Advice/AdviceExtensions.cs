using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Plastic;

/// <summary>Shortcuts for common kinds of advice.</summary>
public static class AdviceExtensions
{
    /// <summary>
    /// Adds advice that only watches, and so serves plain methods, tasks and iterators alike. The call's result and its
    /// exception reach the caller unchanged.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="begin">
    /// Runs before each call, and returns what to run when the call has ended: for a method that returns a task, when
    /// the task has. That is given the exception, or null after a success. For an iterator method, which does its
    /// work as it is enumerated, both run around each enumeration.
    /// </param>
    public static IPlasticMethod AddObserver(this IPlasticMethod method, Func<IMethodCall, Action<Exception?>> begin)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(begin);
        var observer = new Observer(begin);
        var isIterator =
            method.HasAttribute<IteratorStateMachineAttribute>()
            || method.HasAttribute<AsyncIteratorStateMachineAttribute>();
        if (isIterator && method.ReturnsStream)
        {
            return method.AddStreamAdvice(observer);
        }

        return method.ReturnsTask ? method.AddAsyncAdvice(observer) : method.AddAdvice(observer);
    }

    [StackTraceHidden]
    private sealed class Observer(Func<IMethodCall, Action<Exception?>> begin)
        : IMethodAdvice,
            IAsyncMethodAdvice,
            IStreamAdvice
    {
        // The escape proof follows only read-only fields.
        private readonly Func<IMethodCall, Action<Exception?>> _begin = begin;

        public void Advise(IMethodInvocation invocation)
        {
            var end = _begin(invocation);
            try
            {
                invocation.Proceed();
            }
            catch (Exception failure)
            {
                end(failure);
                throw;
            }

            end(invocation.GetCheckedException<Exception>());
        }

        public ValueTask AdviseAsync(IAsyncMethodInvocation invocation) => ObserveAsync(invocation);

        public ValueTask AdviseAsync(IStreamInvocation invocation) => ObserveAsync(invocation);

        private static ValueTask ProceedAsync(IMethodCall call) =>
            call is IStreamInvocation stream ? stream.ProceedAsync() : ((IAsyncMethodInvocation)call).ProceedAsync();

        private async ValueTask ObserveAsync(IMethodCall invocation)
        {
            var end = _begin(invocation);
            try
            {
                await ProceedAsync(invocation).ConfigureAwait(false);
            }
            catch (Exception failure)
            {
                end(failure);
                throw;
            }

            end(invocation.GetCheckedException<Exception>());
        }
    }
}
