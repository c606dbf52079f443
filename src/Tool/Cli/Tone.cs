namespace Plastic.Tool.Cli;

/// <summary>How a line looks on a terminal. Each value is its ANSI colour code.</summary>
internal enum Tone
{
    Plain = 0,
    Heading = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Warning = 33,
}
