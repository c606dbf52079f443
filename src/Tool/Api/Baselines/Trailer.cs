using System.Globalization;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>
/// The difference between the listing and the exact API. It is computed, not enumerated, so whatever the listing omits or
/// misprints lands here, and nothing else does. Every release must go on reading format 1.
/// </summary>
internal sealed class Trailer(string assemblyName)
{
    private const int Version = 1;
    private const string Heading = "// plastic api baseline, format ";
    private const string AssemblyPrefix = "// assembly ";
    private const string End = "// end";
    private const char Drops = '-';
    private const char Replaces = '=';
    private const char Adds = '+';
    private const char States = '*';
    private const char ObliviousMark = '~';

    private readonly List<(char Verb, Declaration Declaration)> _corrections = [];
    private readonly List<Fact> _facts = [];

    public static bool IsHeading(string line) => line.TrimStart().StartsWith(Heading, StringComparison.Ordinal);

    /// <exception cref="FormatException">The trailer is of a later format, cut short or damaged.</exception>
    public static Trailer Parse(string[] lines, int start)
    {
        if (
            !int.TryParse(
                lines[start].TrimStart()[Heading.Length..],
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var version
            )
            || version < 1
        )
        {
            throw Damage.At(start + 1, "the format version is not a positive number");
        }

        if (version > Version)
        {
            throw new FormatException(
                $"has format {version}, and this tool reads up to format {Version}. Update Plastic.Tool."
            );
        }

        var body = lines
            .Select((text, index) => (Text: text.TrimStart(), Number: index + 1))
            .Skip(start + 1)
            .Where(line => line.Text != "")
            .ToList();
        var end = body.FindIndex(line => line.Text == End);
        if (end != body.Count - 1 || end < 0)
        {
            throw end < 0
                ? new FormatException($"is cut short: its last line is not '{End}'.")
                : Damage.At(body[end + 1].Number, $"text follows '{End}'");
        }

        if (!body[0].Text.StartsWith(AssemblyPrefix, StringComparison.Ordinal))
        {
            throw Damage.At(body[0].Number, "the assembly's name is missing");
        }

        var trailer = new Trailer(body[0].Text[AssemblyPrefix.Length..]);
        body[1..^1].ForEach(line => trailer.Read(line.Text, line.Number));
        return trailer;
    }

    public static Trailer Between(IReadOnlyList<Declaration> listing, ApiModel api)
    {
        var trailer = new Trailer(api.AssemblyName);
        trailer._facts.AddRange(api.Facts);

        var wrong = new List<Declaration>();
        var unlisted = api
            .Declarations.GroupBy(Exactly)
            .ToDictionary(group => group.Key, group => new Queue<Declaration>(group));
        foreach (var listed in listing)
        {
            if (
                listed.Kind == DeclarationKind.Unreadable
                || !unlisted.TryGetValue(Exactly(listed), out var same)
                || !same.TryDequeue(out _)
            )
            {
                wrong.Add(listed);
            }
        }

        var overloads = listing.ToLookup(Place);
        var replaceable = wrong
            .Where(listed => listed.Kind != DeclarationKind.Unreadable && overloads[Place(listed)].Count() == 1)
            .Select(Place)
            .ToHashSet();
        var replaced = new HashSet<(string, string)>();
        foreach (var exact in unlisted.Values.SelectMany(queue => queue))
        {
            trailer._corrections.Add(
                (replaceable.Contains(Place(exact)) && replaced.Add(Place(exact)) ? Replaces : Adds, exact)
            );
        }

        trailer._corrections.AddRange(
            wrong.Where(listed => !replaced.Contains(Place(listed))).Select(listed => (Drops, listed))
        );
        return trailer;
    }

    /// <summary>Returns the exact API, and the declarations of the listing that are not part of it.</summary>
    /// <exception cref="FormatException">The listing has a line that is not C#, and that the trailer does not account for.</exception>
    public (ApiModel Api, IReadOnlyList<Declaration> Corrected) ApplyTo(IReadOnlyList<Declaration> listing)
    {
        var kept = listing.ToArray<Declaration?>();
        var corrected = new List<Declaration>();
        var stated = new List<Declaration>();
        var positions = Enumerable.Range(0, listing.Count).ToLookup(index => Place(listing[index]));
        foreach (var (verb, declaration) in _corrections)
        {
            var target =
                verb == Adds
                    ? -1
                    : positions[Place(declaration)]
                        .FirstOrDefault(
                            index =>
                                kept[index] is { } listed
                                && (verb == Replaces || listed.Canonical == declaration.Canonical),
                            -1
                        );
            if (target >= 0)
            {
                corrected.Add(listing[target]);
                kept[target] = null;
            }

            if (verb != Drops)
            {
                stated.Add(target >= 0 ? declaration with { Line = listing[target].Line } : declaration);
            }
        }

        if (kept.FirstOrDefault(listed => listed?.Kind == DeclarationKind.Unreadable) is { } unreadable)
        {
            throw Damage.At(unreadable.Line, "this is not a declaration");
        }

        var oblivious = _facts.Where(fact => fact.Text == Fact.Oblivious).Select(fact => fact.Container).ToHashSet();
        var declarations = kept.OfType<Declaration>()
            .Concat(stated)
            .Select(declaration =>
                oblivious.Contains(Declaration.Global) || oblivious.Contains(declaration.Container)
                    ? declaration with
                    {
                        IsOblivious = true,
                    }
                    : declaration
            );
        return (
            new ApiModel(assemblyName, [.. declarations], [.. _facts.Where(fact => fact.Text != Fact.Oblivious)]),
            corrected
        );
    }

    public override string ToString()
    {
        // Sorted by what the lines say, so that the order of the source, and of the metadata, does not show.
        var entries = _facts
            .Select(fact => (Verb: States, fact.Container, fact.Text))
            .Concat(
                _corrections.Select(entry =>
                    (
                        entry.Verb,
                        entry.Declaration.Container,
                        Text: (entry.Declaration.IsOblivious ? $"{ObliviousMark}" : "") + entry.Declaration.Text
                    )
                )
            )
            .OrderBy(entry => entry.Container, StringComparer.Ordinal)
            .ThenBy(entry => $"{States}{Drops}{Adds}{Replaces}".IndexOf(entry.Verb))
            .ThenBy(entry => entry.Text, StringComparer.Ordinal)
            .Select(entry => $"// {entry.Verb} {entry.Container}: {entry.Text}");
        string[] lines = [Heading + Version, AssemblyPrefix + assemblyName, .. entries, End];
        return string.Concat(lines.Select(line => line.ReplaceLineEndings(" ") + "\n"));
    }

    private static (string, string, bool) Exactly(Declaration declaration) =>
        (declaration.Container, declaration.Canonical, declaration.IsOblivious);

    private static (string, string) Place(Declaration declaration) =>
        (declaration.Container, declaration.Signature(type => type.Erased));

    private void Read(string line, int number)
    {
        if (
            line is not ['/', '/', ' ', (Drops or Replaces or Adds or States) and var verb, ' ', .. var rest]
            || rest.Split(": ", 2) is not [var container, var text]
        )
        {
            throw Damage.At(number, "this is not an entry of the trailer");
        }

        if (verb == States)
        {
            _facts.Add(new Fact(container, text));
            return;
        }

        var declaration = DeclarationParser.Parse(container, text.TrimStart(ObliviousMark)) with
        {
            IsOblivious = text.StartsWith(ObliviousMark),
            Line = number,
        };
        _corrections.Add(
            verb == Replaces && declaration.Kind == DeclarationKind.Unreadable
                ? throw Damage.At(number, "this is not a declaration")
                : (verb, declaration)
        );
    }
}
