using Microsoft.Extensions.Logging;

namespace Shop.Contracts;

/// <summary>The messages that <see cref="LogAttribute"/> stands for.</summary>
public static class CallLog
{
    private static readonly Action<ILogger, string, string, Exception?> Entered = LoggerMessage.Define<string, string>(
        LogLevel.Debug,
        1,
        "enter {Method}({Arguments})"
    );
    private static readonly Action<ILogger, string, object, Exception?> Exited = LoggerMessage.Define<string, object>(
        LogLevel.Debug,
        2,
        "exit {Method}: {Result}"
    );
    private static readonly Action<ILogger, string, Exception?> Failed = LoggerMessage.Define<string>(
        LogLevel.Debug,
        3,
        "fail {Method}"
    );

    /// <summary>Logs the start of a call.</summary>
    public static void Enter(ILogger logger, string method, IEnumerable<object?> arguments) =>
        Entered(logger, method, string.Join(", ", arguments), null);

    /// <summary>Logs the end of a call: its failure if it has one, and otherwise its result.</summary>
    public static void Exit(ILogger logger, string method, object? result, Exception? failure)
    {
        if (failure is null)
        {
            Exited(logger, method, result ?? "nothing", null);
        }
        else
        {
            Failed(logger, method, failure);
        }
    }
}
