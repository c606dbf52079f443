using Microsoft.Extensions.Logging;
using Shop.Contracts;

namespace Shop;

/// <summary>Writes the pages' notes and their log to one place, in the order in which they happen.</summary>
internal sealed class Journal(TextWriter output) : IJournal, ILoggerFactory, ILogger
{
    public void Note(string text) => output.WriteLine($"  {text}");

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Note($"log: {formatter(state, exception)}{(exception is null ? "" : $": {exception.Message}")}");

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) =>
        throw new NotSupportedException("The journal is the only log.");

    public void Dispose() => output.Flush();
}
