using System.Text.RegularExpressions;
using Plastic.Tool.Api.Model;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api.Baselines;

/// <summary>
/// A file that PublicApiGenerator itself wrote, as approval tests keep it. It is compared with what the generator
/// writes for the assembly now, with the options that the file shows.
/// </summary>
internal sealed partial class ApprovedFile
{
    private const string Unchecked =
        "A file of PublicApiGenerator's cannot lock: the assembly's name, version and key; whether an interface member "
        + "is abstract, static or has a body; a struct's private fields and layout; internal abstract members; array "
        + "ranks, ref returns and function pointers; whether nullable annotations are on; generated members; what "
        + "comes from dependencies; or System and Microsoft namespaces that it does not list. A baseline from "
        + "'plastic api accept' locks them.";

    private readonly BaselineText _text;
    private readonly Listing _listing;

    // An approval test may compare the very last character, and the generator writes no line end there.
    private readonly bool _endsLastLine;

    private ApprovedFile(BaselineText text, bool endsLastLine)
    {
        _endsLastLine = endsLastLine;
        _text = text;
        _listing = Listing.Parse(text.Listing);
    }

    /// <summary>
    /// Whether the name is one that approval tests give their files, such as <c>Api.approved.txt</c>.
    /// </summary>
    public static bool HasUsualName(string path) => UsualName().IsMatch(Path.GetFileName(path));

    /// <summary>Parses the text, or returns null if it has a trailer and so is a baseline of the tool's own.</summary>
    /// <exception cref="FormatException">The text is damaged, or lists no API.</exception>
    public static ApprovedFile? Parse(string content)
    {
        var text = BaselineText.Split(content);
        if (text.TrailerStart is not null)
        {
            return null;
        }

        var file = new ApprovedFile(text, content.EndsWith('\n'));
        var declarations = file._listing.Declarations;

        // The generator misprints some lines, so one that is not C# does not show damage.
        var startsWithText =
            declarations is [{ Kind: not DeclarationKind.Unreadable } first, ..] && Damage.IsNoDeclaration(first);
        if (startsWithText || (declarations.Count > 0 && declarations.TrueForAll(Damage.IsNoDeclaration)))
        {
            throw Damage.NoDeclaration(declarations[0], declarations);
        }

        return file;
    }

    /// <summary>Returns the differences, and the file as the generator would write it now.</summary>
    /// <param name="surface">The assembly.</param>
    /// <param name="excludedAttributes">The generator's ExcludeAttributes, which a file cannot show.</param>
    public (ApiReport Report, Baseline Updated) Compare(ApiSurface surface, IReadOnlyList<string> excludedAttributes)
    {
        var outcomes = PossibleOptions(excludedAttributes).Select(options => Compare(surface, options));
        return outcomes.MinBy(outcome => outcome.Report.Changes.Count);
    }

    private static Baseline ToBaseline(BaselineText text, Listing listing, IEnumerable<Declaration> declarations)
    {
        var facts = listing.AssemblyAttributes.Select(attribute => new Fact(Declaration.Global, attribute));
        var api = new ApiModel(BaselineFormat.Approved, assemblyName: "", [.. declarations], [.. facts]);
        return new Baseline(text.Body, api, Corrected: []);
    }

    [GeneratedRegex(@"(^|[._-])(approved|verified)\.", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UsualName();

    private IEnumerable<GeneratorOptions> PossibleOptions(IReadOnlyList<string> excludedAttributes)
    {
        var types = _listing.Declarations.Where(declaration => declaration.IsType).ToList();
        var options = new GeneratorOptions
        {
            HasAssemblyAttributes = _listing.AssemblyAttributes.Count > 0,
            ShowsRecords = types.Exists(type => type.Has("record")),
            ListedTypes = types.Select(type => type.Id).ToHashSet(),
            ExcludedAttributes = excludedAttributes,
        };

        // Two options of the generator let it list a type in a namespace that it denies by default.
        var denied = types.Where(type => GeneratorOptions.IsDeniedByDefault(type.Id)).ToList();
        yield return options with
        {
            AllowedPrefixes = [.. denied.Select(type => type.Container).Distinct()],
        };
        if (denied.Count > 0)
        {
            yield return options with
            {
                ListsDeniedExtensions = true,
            };
        }
    }

    private (ApiReport Report, Baseline Updated) Compare(ApiSurface surface, GeneratorOptions options)
    {
        var text = BaselineText.Split(surface.GeneratorText(options), mayHaveTrailer: false);
        var listing = AssemblyFile.Guard(surface.Path, () => Listing.Parse(text.Listing));
        var before = ToBaseline(_text, _listing, _listing.Declarations);
        var after = ToBaseline(text, listing, WithExactAdditions(listing, surface));

        var report = ApiLock.Compare(before, surface.TypesIn(BaselineFormat.Approved), after, surface);
        var limits = _listing.Declarations.Count == 0 ? "The file lists no API, so it locks nothing." : Unchecked;
        var updated = after with
        {
            Header = _text.Header,
            Text = _endsLastLine ? after.Text : after.Text.TrimEnd('\n'),
        };
        return (report with { Unchecked = [.. report.Unchecked, limits] }, updated);
    }

    // The generator does not show whether a new interface member has a body, but the assembly does.
    private IEnumerable<Declaration> WithExactAdditions(Listing listing, ApiSurface surface)
    {
        var known = _listing.Declarations.Select(line => (line.Container, line.Name, line.Place)).ToHashSet();
        var remaining = listing.Declarations.Select(line => (line.Container, line.Name, line.Place)).ToHashSet();
        var changedNames = known.Except(remaining).Select(line => (line.Container, line.Name)).ToHashSet();
        var exact = new Lazy<ILookup<(string, string), Declaration>>(() =>
            surface.BaselineIn(BaselineFormat.First).Api.Declarations.ToLookup(declaration => declaration.Place)
        );

        foreach (var line in listing.Declarations)
        {
            var isNew =
                !known.Contains((line.Container, line.Name, line.Place))
                && !changedNames.Contains((line.Container, line.Name));
            var modifiers = isNew && !line.IsType ? exact.Value[line.Place].FirstOrDefault()?.Modifiers : null;
            yield return modifiers is null ? line : line with { Modifiers = modifiers };
        }
    }
}
