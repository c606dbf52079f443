namespace Plastic;

/// <summary>A line of source, as the symbols give it.</summary>
public sealed class SourceLocation
{
    internal SourceLocation(string file, int line)
    {
        File = file;
        Line = line;
    }

    /// <summary>The path that the compiler recorded.</summary>
    public string File { get; }

    /// <summary>The line, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The file's name and the line: <c>Cart.cs:12</c>.</summary>
    public override string ToString() => $"{File[(File.LastIndexOfAny(['/', '\\']) + 1)..]}:{Line}";
}
