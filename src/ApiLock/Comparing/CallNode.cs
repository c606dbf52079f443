namespace Plastic.Tool.Api.Comparing;

/// <summary>A place in a <see cref="CallTree"/>.</summary>
internal sealed class CallNode
{
    private const int FewSteps = 64;

    private readonly Dictionary<string, CallNode> _next = [];

    /// <summary>The calls whose path ends here.</summary>
    public List<Call> Calls => field ??= [];

    /// <summary>What searches found from here for a run of supertypes, given all that follows it.</summary>
    public Dictionary<(string Type, string Use, string Beyond), List<Call>> ByRun => field ??= [];

    /// <summary>The names on the paths from here, or null if those have many steps.</summary>
    public IEnumerable<string>? FewNames => Steps <= FewSteps ? Names.Distinct() : null;

    private IEnumerable<string> Names => _next.SelectMany(step => step.Value.Names.Prepend(step.Key));

    // Only searches ask, and they start when the tree is complete.
    private int? Steps => field ??= _next.Values.Sum(next => next.Steps + 1);

    public List<CallNode> Step(string name) => _next.TryGetValue(name, out var next) ? [next] : [];

    public CallNode Grow(string name)
    {
        if (!_next.TryGetValue(name, out var next))
        {
            next = new CallNode();
            _next.Add(name, next);
        }

        return next;
    }
}
