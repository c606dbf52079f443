using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>A place in a <see cref="CallTree"/>.</summary>
internal sealed class CallNode
{
    private const int FewSteps = 64;

    private readonly Dictionary<string, CallNode> _next = [];
    private Conversions? _conversions;

    /// <summary>The calls whose path ends here.</summary>
    public List<Call> Calls => field ??= [];

    /// <summary>What searches found from here for an argument or a run of supertypes, given all that follows.</summary>
    public Dictionary<(string Type, string Use, string Beyond), List<Call>> Found => field ??= [];

    // Each type that the paths from here spell, and some others.
    private IEnumerable<TypeShape> Types =>
        Calls
            .Take(1)
            .SelectMany(call => call.Forms[0].Arguments, (_, argument) => argument.Type)
            .Concat(_next.Values.SelectMany(next => next.Types));

    // Only searches ask, and they start when the tree is complete.
    private int? Steps => field ??= _next.Values.Sum(next => next.Steps + 1);

    /// <summary>The conversions that a search from here needs. Few paths need few.</summary>
    public Conversions Narrow(Conversions all) => _conversions ??= Steps <= FewSteps ? all.Among(Types) : all;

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
