namespace Plastic.Bridge.Bodies;

/// <summary>What the compiler is told about a body besides its text. It travels through the plan as a string.</summary>
/// <param name="IsJava">Whether the worker's dialect gives Java's meaning to text that is also valid C#.</param>
/// <param name="Caught">The Java name of the exception that the text of a catch handles, if it was given one.</param>
internal sealed record BodyOptions(bool IsJava, string? Caught = null)
{
    private const string Java = "java";

    public static BodyOptions Parse(string text)
    {
        var words = text.Split(' ');
        return new BodyOptions(words[0] == Java, words.ElementAtOrDefault(1));
    }

    public override string ToString() => IsJava ? $"{Java} {Caught}".TrimEnd() : "";
}
