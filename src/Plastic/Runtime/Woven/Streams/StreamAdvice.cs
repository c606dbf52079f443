using System.Collections;
using System.Diagnostics;

namespace Plastic.Runtime;

/// <summary>Calls a method, and wraps the stream that it returns, so that advice surrounds each enumeration.</summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal static class StreamAdvice
{
    public static IEnumerable<T>? EnumerableOf<T>(IStreamAdvice advice, Invocation call) =>
        ResultOf(call) is IEnumerable<T> items ? new AdvisedItems<T>(advice, call, items) : null;

    public static IAsyncEnumerable<T>? AsyncEnumerableOf<T>(IStreamAdvice advice, Invocation call) =>
        ResultOf(call) is IAsyncEnumerable<T> items ? new AdvisedAsyncItems<T>(advice, call, items) : null;

    private static object? ResultOf(Invocation call)
    {
        call.Run();
        return call.ReturnValue;
    }

    private sealed class AdvisedItems<T>(IStreamAdvice advice, Invocation call, IEnumerable<T> items) : IEnumerable<T>
    {
        public IEnumerator<T> GetEnumerator() =>
            new AdvisedEnumerator<T>(items, new StreamInvocation(advice, call, CancellationToken.None));

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    private sealed class AdvisedAsyncItems<T>(IStreamAdvice advice, Invocation call, IAsyncEnumerable<T> items)
        : IAsyncEnumerable<T>
    {
        public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
            new AdvisedAsyncEnumerator<T>(items, new StreamInvocation(advice, call, cancellationToken));
    }
}
