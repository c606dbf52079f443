using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>What an entry of the trailer does. Each value is the character that starts the entry.</summary>
internal enum Verb
{
    States = '*',
    Drops = '-',
    Adds = '+',
    Replaces = '=',
    Inherits = '^',
}

/// <summary>An entry of the trailer that holds a declaration.</summary>
internal sealed record Correction(Verb Verb, Declaration Declaration);

/// <summary>
/// The difference between the listing and the exact API. It is computed, so it holds whatever the listing omits or
/// misprints, and nothing else.
/// </summary>
internal sealed record Trailer(
    BaselineFormat Format,
    string AssemblyName,
    IReadOnlyList<Correction> Corrections,
    IReadOnlyList<Fact> Facts
)
{
    public static Trailer Between(IReadOnlyList<Declaration> listing, ApiModel api)
    {
        var unlisted = api
            .Declarations.Where(declaration => !declaration.IsFromDependency)
            .GroupBy(ExactKey)
            .ToDictionary(group => group.Key, group => new Queue<Declaration>(group));
        var wrong = new List<Declaration>();
        foreach (var listed in listing)
        {
            var same = listed.Kind == DeclarationKind.Unreadable ? null : unlisted.GetValueOrDefault(ExactKey(listed));
            if (same is null || !same.TryDequeue(out _))
            {
                wrong.Add(listed);
            }
        }

        // One entry can replace a wrong line, if no other line of the listing has its signature.
        var overloads = listing.ToLookup(declaration => declaration.Place);
        var replaceable = wrong
            .Where(listed => listed.Kind != DeclarationKind.Unreadable && overloads[listed.Place].Count() == 1)
            .Select(listed => listed.Place)
            .ToHashSet();
        var replaced = new HashSet<(string, string)>();
        var corrections = new List<Correction>();
        foreach (var exact in unlisted.Values.SelectMany(queue => queue))
        {
            var replaces = replaceable.Contains(exact.Place) && replaced.Add(exact.Place);
            corrections.Add(new Correction(replaces ? Verb.Replaces : Verb.Adds, exact));
        }

        var dropped = wrong.Where(listed => !replaced.Contains(listed.Place));
        var inherited = api.Declarations.Where(declaration => declaration.IsFromDependency);
        corrections.AddRange(dropped.Select(listed => new Correction(Verb.Drops, listed)));
        corrections.AddRange(inherited.Select(declaration => new Correction(Verb.Inherits, declaration)));
        return new Trailer(api.Format, api.AssemblyName, corrections, api.Facts);
    }

    /// <summary>Returns the exact API, and the declarations of the listing that are not part of it.</summary>
    /// <exception cref="FormatException">
    /// The listing has a line that is not C#, and that no entry accounts for.
    /// </exception>
    public (ApiModel Api, IReadOnlyList<Declaration> Corrected) ApplyTo(IReadOnlyList<Declaration> listing)
    {
        var kept = listing.ToArray<Declaration?>();
        var corrected = new List<Declaration>();
        var stated = new List<Declaration>();
        var positions = Enumerable.Range(0, listing.Count).ToLookup(index => listing[index].Place);
        foreach (var (verb, declaration) in Corrections)
        {
            bool IsTarget(int index) =>
                kept[index] is { } listed && (verb == Verb.Replaces || listed.Canonical == declaration.Canonical);

            var line = declaration.Line;
            var candidates = verb is Verb.Replaces or Verb.Drops ? positions[declaration.Place] : [];
            if (candidates.FirstOrDefault(IsTarget, -1) is >= 0 and var target)
            {
                corrected.Add(listing[target]);
                kept[target] = null;
                line = listing[target].Line;
            }

            if (verb != Verb.Drops)
            {
                stated.Add(declaration with { Line = line });
            }
        }

        if (kept.OfType<Declaration>().FirstOrDefault(Damage.IsNoDeclaration) is { } unreadable)
        {
            throw Damage.NoDeclaration(unreadable, listing);
        }

        var declarations = MarkOblivious(kept.OfType<Declaration>().Concat(stated));
        var facts = Facts.Where(fact => fact.Text != Fact.Oblivious).ToList();
        return (new ApiModel(Format, AssemblyName, declarations, facts), corrected);
    }

    private static (string, string, bool) ExactKey(Declaration declaration) =>
        (declaration.Container, declaration.Canonical, declaration.IsOblivious);

    private List<Declaration> MarkOblivious(IEnumerable<Declaration> declarations)
    {
        var containers = Facts.Where(fact => fact.Text == Fact.Oblivious).Select(fact => fact.Container).ToHashSet();
        return [.. declarations.Select(one => one.IsIn(containers) ? one with { IsOblivious = true } : one)];
    }
}
