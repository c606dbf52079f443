namespace Plastic.Starting;

/// <summary>
/// The members that one run of the workers introduced in a class, described without their numbered names: by the call
/// that introduced each, and by the calls that mention it.
/// </summary>
internal sealed class IntroducedMembers
{
    /// <summary>How far a description follows introduced members that mention each other.</summary>
    private const int Depth = 3;

    private readonly Dictionary<string, ComparedCall> _introductions = [];
    private readonly ILookup<string, ComparedCall> _mentions;
    private readonly Func<string, string> _inherited;
    private readonly Func<string, string> _shorten;

    /// <param name="calls">The calls on the class.</param>
    /// <param name="inherited">Gives the woven name of a member that was introduced in a base class.</param>
    /// <param name="shorten">Gives equal texts the same short text, in both runs.</param>
    public IntroducedMembers(List<ComparedCall> calls, Func<string, string> inherited, Func<string, string> shorten)
    {
        _inherited = inherited;
        _shorten = shorten;
        foreach (var call in calls)
        {
            if (ComparedCall.NameOfIntroduced(call.Source) is { } name)
            {
                _introductions.TryAdd(name, call);
            }
        }

        _mentions = calls
            .SelectMany(call => call.Words().Where(_introductions.ContainsKey).Distinct(), (call, name) => (call, name))
            .ToLookup(mention => mention.name, mention => mention.call);
        Kinds = _introductions.Keys.ToDictionary(name => name, KindOf);
    }

    /// <summary>For each name: its worker, its name without the number, and its type.</summary>
    public Dictionary<string, string> Kinds { get; }

    /// <summary>For each name: its kind, and the full text of every call that mentions it.</summary>
    public Dictionary<string, string> ByText() => Describe(call => call.Key.ToString());

    /// <summary>For each name: its kind, and the members whose calls mention it.</summary>
    public Dictionary<string, string> ByPlace() => Describe(call => $"{call.Source.Verb} {call.Member}");

    /// <summary>The members of the user's own that use an introduced one, directly or through others.</summary>
    public HashSet<string> UsersOf(string name)
    {
        var users = new HashSet<string>();
        var seen = new HashSet<string> { name };
        var waiting = new Queue<string>(seen);
        while (waiting.TryDequeue(out var current))
        {
            foreach (var call in _mentions[current])
            {
                var user = call.Member.Split('(', '<')[0];
                if (!_introductions.ContainsKey(user))
                {
                    users.Add(call.Member);
                }
                else if (seen.Add(user))
                {
                    waiting.Enqueue(user);
                }
            }
        }

        return users;
    }

    /// <summary>Turns <c>value_3</c> into <c>value</c>.</summary>
    private static string WithoutNumber(string name)
    {
        var stem = name.AsSpan().TrimEnd("0123456789");
        return stem.Length < name.Length && stem is [.. var start, '_'] ? start.ToString() : name;
    }

    private string KindOf(string name)
    {
        var unnumbered = _introductions[name]
            .Rename(word => _introductions.ContainsKey(word) ? WithoutNumber(word) : word);
        return _shorten(unnumbered.Key.ToString());
    }

    private Dictionary<string, string> Describe(Func<ComparedCall, string> textOf)
    {
        var descriptions = Kinds;
        for (var round = 0; round < Depth; round++)
        {
            var known = descriptions;
            descriptions = known.Keys.ToDictionary(name => name, name => DescribeFurther(name, known, textOf));
        }

        return descriptions;
    }

    private string DescribeFurther(string name, Dictionary<string, string> known, Func<ComparedCall, string> textOf)
    {
        string Unnamed(string word) => word == name ? "<itself>" : known.GetValueOrDefault(word) ?? _inherited(word);

        var mentions = _mentions[name].Select(call => textOf(call.Rename(Unnamed))).Order(StringComparer.Ordinal);
        return _shorten(string.Join('\n', mentions.Prepend(known[name])));
    }
}
