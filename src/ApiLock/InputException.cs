namespace Plastic.Tool;

/// <summary>Bad input. The user sees only the message, so it names the cause and the remedy.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
