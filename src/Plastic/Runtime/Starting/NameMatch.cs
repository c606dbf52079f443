namespace Plastic.Starting;

/// <summary>
/// Pairs the members that workers introduce at start-up with those in the woven class. Their names cannot do that:
/// two fields called <c>value</c> become <c>value</c> and <c>value_0</c>, in the order of the calls. So they are paired
/// by how they are used.
/// </summary>
internal sealed class NameMatch
{
    private readonly Dictionary<string, string?> _wovenNames = [];
    private readonly Dictionary<string, string> _shortTexts = [];
    private readonly NameMatch? _inherited;
    private readonly MemberObjects _objects;

    /// <param name="then">The build's calls on the class.</param>
    /// <param name="now">Start-up's calls on the class.</param>
    /// <param name="inherited">The match of the nearest base class that has one.</param>
    /// <param name="objects">The objects that the members hold.</param>
    public NameMatch(List<ComparedCall> then, List<ComparedCall> now, NameMatch? inherited, MemberObjects objects)
    {
        _inherited = inherited;
        _objects = objects;
        var woven = new IntroducedMembers(then, name => name, Shorten);
        var asked = new IntroducedMembers(now, InheritedName, Shorten);

        // Members that are used in exactly the same way can stand for each other, unless their objects differ.
        Pair(woven.ByText(), asked.ByText(), (_, _) => true);

        // Where the code has changed, a description must fit one member in each run, or their objects must differ.
        Pair(woven.ByPlace(), asked.ByPlace(), (places, candidates) =>
            (places.Count == 1 && candidates.Count == 1) || objects.TellApart(places, candidates)
        );
        Pair(woven.Kinds, asked.Kinds, (places, candidates) =>
            places.Count == 1
            && candidates.Count == 1
            && MayBeSame(woven.UsersOf(places[0]), asked.UsersOf(candidates[0]))
        );
        foreach (var name in asked.Kinds.Keys)
        {
            _wovenNames.TryAdd(name, null);
        }
    }

    /// <summary>For each name of start-up's, the name in the woven class; null for a member that it lacks.</summary>
    public IReadOnlyDictionary<string, string?> WovenNames => _wovenNames;

    /// <summary>
    /// The build's word for one of start-up's. A member that the class lacks gets a word that is no name.
    /// </summary>
    public string Translate(string word) =>
        _wovenNames.TryGetValue(word, out var woven) ? woven ?? $"{word}?" : InheritedName(word);

    private static bool MayBeSame(HashSet<string> usersThen, HashSet<string> usersNow) =>
        usersThen.Count == 0 || usersNow.Count == 0 || usersThen.Overlaps(usersNow);

    private string InheritedName(string word) => _inherited?.Translate(word) ?? word;

    private string Shorten(string text)
    {
        _shortTexts.TryAdd(text, $"<{_shortTexts.Count}>");
        return _shortTexts[text];
    }

    /// <summary>
    /// Pairs the members that are still free and have the same description, where the rule allows it.
    /// </summary>
    private void Pair(
        Dictionary<string, string> then,
        Dictionary<string, string> now,
        Func<List<string>, List<string>, bool> isSafe
    )
    {
        var taken = _wovenNames.Values.ToHashSet();
        var free = then.Keys.Where(name => !taken.Contains(name)).ToLookup(name => then[name]);
        var waiting = now.Keys.Where(name => !_wovenNames.ContainsKey(name)).ToLookup(name => now[name]);
        foreach (var group in waiting)
        {
            List<string> places = [.. free[group.Key]];
            List<string> candidates = [.. group];
            if (isSafe(places, candidates))
            {
                PairAlike(places, candidates);
            }
        }
    }

    private void PairAlike(List<string> places, List<string> candidates)
    {
        var hasChoice = places.Count > 0 && places.Count + candidates.Count > 2;
        if (hasChoice && _objects.Choose(places, candidates) is { } chosen)
        {
            // No later and looser rule may pair those that their objects could not.
            foreach (var (index, name) in candidates.Index())
            {
                var place = Array.IndexOf(chosen, index);
                _wovenNames[name] = place < 0 ? null : places[place];
            }

            return;
        }

        var sameNames = candidates.Intersect(places).Select(name => (Now: name, Then: name));
        var others = candidates.Except(places).Zip(places.Except(candidates));
        foreach (var (name, wovenName) in sameNames.Concat(others))
        {
            _wovenNames[name] = wovenName;
        }
    }
}
