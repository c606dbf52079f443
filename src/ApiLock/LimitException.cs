namespace Plastic.Tool.Api;

/// <summary>Input is beyond one of the <see cref="Limits"/>. Code that knows the file's name reports it.</summary>
internal sealed class LimitException(string message) : Exception(message)
{
    /// <param name="file">What to call the file, such as "The baseline 'api.txt'".</param>
    public InputException About(string file) => new($"{file} is beyond the tool's limits: {Message}.", this);
}
