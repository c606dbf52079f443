using Microsoft.Extensions.Logging;

namespace Plastic.Hosting;

/// <summary>Writes a warning to the user's logger, in the category <c>Plastic</c>.</summary>
internal static class WarningLog
{
    private static readonly Action<ILogger, TransformationProblem, Exception?> Log =
        LoggerMessage.Define<TransformationProblem>(LogLevel.Warning, default, "{Problem}");

    public static void Write(ILoggerFactory logging, TransformationProblem warning) =>
        Log(logging.CreateLogger("Plastic"), warning, null);
}
