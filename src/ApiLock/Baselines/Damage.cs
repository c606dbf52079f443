using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>The errors for a baseline with a bad line.</summary>
internal static class Damage
{
    public static FormatException At(int? line, string problem) => new($"is damaged at line {line}: {problem}.");

    /// <summary>The problem with a line that was copied from a terminal, or null for any other.</summary>
    public static string? ColourCodesIn(string line) =>
        line.Contains('\e') ? "it has a terminal's colour codes. Remove them, or restore the file" : null;

    /// <summary>
    /// Whether a line is not C#, or is a member outside any type. Words such as "Copyright Shop" read as a field.
    /// </summary>
    public static bool IsNoDeclaration(Declaration line) =>
        line.Kind == DeclarationKind.Unreadable || line is { IsType: false, Container: Declaration.Global };

    public static FormatException NoDeclaration(Declaration line, IReadOnlyList<Declaration> listing)
    {
        var isFirst = ReferenceEquals(line, listing[0]);
        var problem = "this is not a declaration" + (isFirst ? ". Start each line of a header with //" : "");
        return At(line.Line, ColourCodesIn(line.Text) ?? problem);
    }
}
