using Microsoft.Extensions.Logging;

namespace Rules;

internal sealed class ConsoleLog : ILoggerFactory, ILogger
{
    public void Log<T>(LogLevel level, EventId id, T state, Exception? error, Func<T, Exception?, string> format) =>
        Console.WriteLine($"logged {level} {format(state, error)}");

    public bool IsEnabled(LogLevel level) => true;

    public ILogger CreateLogger(string category) => this;

    public IDisposable? BeginScope<T>(T state)
        where T : notnull => null;

    public void AddProvider(ILoggerProvider provider) { }

    public void Dispose() { }
}
