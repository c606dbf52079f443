using System.Globalization;
using System.Text.RegularExpressions;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>
/// Reads and writes the lines of a <see cref="Trailer"/>. Any blanks may stand where it writes a space.
/// </summary>
internal static partial class TrailerText
{
    private const string ObliviousMark = "~";

    private static readonly Verb[] VerbOrder = [Verb.States, Verb.Drops, Verb.Adds, Verb.Replaces, Verb.Inherits];

    public static bool IsHeading(string line) => Heading().IsMatch(line);

    /// <exception cref="FormatException">The trailer is of a later format, cut short or damaged.</exception>
    public static Trailer Parse(string[] lines, int start)
    {
        var format = ParseFormat(lines[start], start + 1);
        var body = lines
            .Select((text, index) => (Text: text.TrimStart(), Number: index + 1))
            .Skip(start + 1)
            .Where(line => line.Text != "")
            .ToList();
        var end = body.FindIndex(line => End().IsMatch(line.Text));
        if (end < 0)
        {
            throw new FormatException("is cut short: its last line is not '// end'.");
        }

        if (end < body.Count - 1)
        {
            var isConflict = ConflictMarker().IsMatch(body[end + 1].Text);
            throw Damage.At(
                body[end + 1].Number,
                isConflict ? "a merge conflict is unresolved" : "text follows '// end'"
            );
        }

        if (AssemblyLine().Match(body[0].Text) is not { Success: true } assembly)
        {
            throw Damage.At(body[0].Number, "the assembly's name is missing");
        }

        var corrections = new List<Correction>();
        var facts = new List<Fact>();
        foreach (var (text, number) in body[1..^1])
        {
            ReadEntry(text, number, corrections, facts);
        }

        return new Trailer(format, assembly.Groups[1].Value, corrections, facts);
    }

    public static string Write(Trailer trailer)
    {
        var facts = trailer.Facts.Select(fact => (Verb: Verb.States, fact.Container, fact.Text));
        var corrections = trailer.Corrections.Select(entry =>
            (entry.Verb, entry.Declaration.Container, Text: TextOf(entry.Declaration))
        );

        // Sorted by what the lines say, so that the order of the source, and of the metadata, does not show.
        var entries = facts
            .Concat(corrections)
            .OrderBy(entry => entry.Container, StringComparer.Ordinal)
            .ThenBy(entry => Array.IndexOf(VerbOrder, entry.Verb))
            .ThenBy(entry => entry.Text, StringComparer.Ordinal)
            .Select(entry => $"{(char)entry.Verb} {entry.Container}: {entry.Text}");
        string[] lines =
        [
            $"plastic api baseline, format {(int)trailer.Format}",
            $"assembly {trailer.AssemblyName}",
            .. entries,
            "end",
        ];
        return string.Concat(lines.Select(line => $"// {line.ReplaceLineEndings(" ")}\n"));
    }

    private static string TextOf(Declaration declaration) =>
        (declaration.IsOblivious ? ObliviousMark : "") + declaration.Text;

    private static BaselineFormat ParseFormat(string heading, int line)
    {
        var text = Heading().Match(heading).Groups[1].Value;
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var version) || version < 1)
        {
            throw Damage.At(line, "the format version is not a positive number");
        }

        const int Latest = (int)BaselineFormat.Current;
        if (version > Latest)
        {
            throw new FormatException(
                $"has format {version}, and this tool reads up to format {Latest}. Update Plastic.Tool."
            );
        }

        return (BaselineFormat)version;
    }

    private static void ReadEntry(string line, int number, List<Correction> corrections, List<Fact> facts)
    {
        if (ConflictMarker().IsMatch(line))
        {
            throw Damage.At(number, "a merge conflict is unresolved");
        }

        if (Entry().Match(line) is not { Success: true } entry)
        {
            throw Damage.At(number, Damage.ColourCodesIn(line) ?? "this is not an entry of the trailer");
        }

        var verb = (Verb)entry.Groups[1].Value[0];
        var container = entry.Groups[2].Value;

        // Strings are written with escapes, so a tab can only have come from an editor.
        var text = entry.Groups[3].Value.Replace('\t', ' ');
        if (verb == Verb.States)
        {
            facts.Add(ReadFact(container, text, number));
            return;
        }

        var declaration = DeclarationParser.Parse(container, text.TrimStart(ObliviousMark[0])) with
        {
            IsOblivious = text.StartsWith(ObliviousMark, StringComparison.Ordinal),
            IsFromDependency = verb == Verb.Inherits,
            Line = number,
        };
        if (verb == Verb.Replaces && declaration.Kind == DeclarationKind.Unreadable)
        {
            throw Damage.At(number, "this is not a declaration");
        }

        corrections.Add(new Correction(verb, declaration));
    }

    private static Fact ReadFact(string container, string text, int line)
    {
        Nesting.CheckInterpolation(text);
        Nesting.Check(Tokens.Of(text));
        if (Fact.KeywordOf(text) == Fact.Version && !Version.TryParse(Fact.ValueOf(text), out _))
        {
            throw Damage.At(line, "this is not a version");
        }

        return new Fact(container, text);
    }

    [GeneratedRegex(@"^\s*//\s*plastic\s+api\s+baseline,\s+format\s+(.*)$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^//\s*assembly\s+(.+)$")]
    private static partial Regex AssemblyLine();

    [GeneratedRegex(@"^//\s*([-*+=^])\s+(\S.*?):\s+(.*)$")]
    private static partial Regex Entry();

    [GeneratedRegex(@"^//\s*end$")]
    private static partial Regex End();

    [GeneratedRegex("^(<{7}|={7}|>{7})")]
    private static partial Regex ConflictMarker();
}
