using System.Runtime.ExceptionServices;

namespace Plastic.Tool.Api;

/// <summary>
/// Runs recursive work on a stack that is large enough for any input within the <see cref="Limits"/>.
/// </summary>
internal static class DeepStack
{
    private const int StackBytes = 64 * 1024 * 1024;

    [ThreadStatic]
    private static bool _isOnDeepStack;

    public static T Run<T>(Func<T> work)
    {
        if (_isOnDeepStack)
        {
            return work();
        }

        T result = default!;
        ExceptionDispatchInfo? failure = null;

        void Start()
        {
            _isOnDeepStack = true;
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }

        var thread = new Thread(Start, StackBytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
