using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>The errors for a baseline with a bad line.</summary>
internal static class Damage
{
    public static FormatException At(int? line, string problem) => new($"is damaged at line {line}: {problem}.");

    public static FormatException NoDeclaration(Declaration line, IReadOnlyList<Declaration> listing)
    {
        var isFirst = ReferenceEquals(line, listing[0]);
        return At(line.Line, "this is not a declaration" + (isFirst ? ". Start each line of a header with //" : ""));
    }
}
