namespace Plastic.Tool.Api.Baselines;

/// <summary>The error for a baseline with a bad line.</summary>
internal static class Damage
{
    public static FormatException At(int? line, string problem) => new($"is damaged at line {line}: {problem}.");
}
