namespace Plastic.Tool;

/// <summary>Bad input. The message is all that the user sees, so it names the cause and the remedy in a line or two.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
