using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>The ways to call overloads that take the same types of arguments.</summary>
internal sealed class Call
{
    public List<CallForm> Forms { get; } = [];

    /// <summary>The form that wins by the baseline's priorities, unless all are new.</summary>
    public CallForm? OldWinner { get; private set; }

    /// <summary>The form that wins now. Of equals, it is the one that was added first.</summary>
    public CallForm Winner
    {
        get => field ?? Forms[0];
        private set;
    }

    public void Add(CallForm form)
    {
        Forms.Add(form);
        if ((form.Overload.Priority, -form.Cost).CompareTo((Winner.Overload.Priority, -Winner.Cost)) > 0)
        {
            Winner = form;
        }

        var beatsOldWinner =
            OldWinner is null
            || (form.Overload.OldPriority, -form.Cost).CompareTo((OldWinner.Overload.OldPriority, -OldWinner.Cost)) > 0;
        if (form.Overload.Before is not null && beatsOldWinner)
        {
            OldWinner = form;
        }
    }
}

/// <summary>
/// Finds the overloads that fit a call without trying each. A path from the root spells the types of the arguments, one
/// name a step: <c>M&lt;T&gt;(List&lt;T&gt;, int)</c> is "List", then any type, then "int".
/// </summary>
internal sealed class CallTree
{
    private const string AnyType = "!!";
    private const string AnyTypeOrRefStruct = "!!ref";
    private const string ByReference = "&";

    private readonly Node _root = new();
    private readonly Scope _scope;

    public CallTree(List<Overload> overloads, Scope scope)
    {
        _scope = scope;
        var maxArguments = overloads.Max(overload => overload.After.Parameters.Count) + 1;
        foreach (var form in overloads.SelectMany(overload => overload.Forms(maxArguments)))
        {
            Add(form);
        }
    }

    public List<Call> Calls { get; } = [];

    /// <summary>The calls that take the arguments of one: itself first, then by how well they fit.</summary>
    public List<Call> Fitting(Call call, Func<TypeShape, IEnumerable<TypeShape>> conversionsOf)
    {
        var form = call.Forms[0];
        List<Node> nodes = [_root];
        foreach (var argument in form.Arguments)
        {
            var types = IsByReference(argument) ? [argument.Type] : conversionsOf(argument.Type).ToList();
            var starts = IsByReference(argument) ? nodes.SelectMany(node => node.Step(ByReference)) : nodes;
            nodes = [.. starts.SelectMany(node => types.SelectMany(type => Match(node, type, form))).Distinct()];
        }

        return [.. nodes.Select(node => node.Call).OfType<Call>()];
    }

    private static bool IsByReference(Parameter parameter) => parameter.RefKind is "ref" or "out";

    private void Add(CallForm form)
    {
        var node = _root;
        foreach (var argument in form.Arguments)
        {
            node = Spell(IsByReference(argument) ? node.Grow(ByReference) : node, argument.Type, form);
        }

        if (node.Call is null)
        {
            node.Call = new Call();
            Calls.Add(node.Call);
        }

        node.Call.Add(form);
    }

    private Node Spell(Node node, TypeShape type, CallForm form) =>
        type.Arguments.Aggregate(node.Grow(NameOf(type, form)), (next, argument) => Spell(next, argument, form));

    private List<Node> Match(Node node, TypeShape type, CallForm form)
    {
        var nodes = node.Step(NameOf(type, form));
        foreach (var argument in type.Arguments)
        {
            nodes = [.. nodes.SelectMany(next => Match(next, argument, form))];
        }

        var isRefStruct = Conversions.IsSpan(type) || _scope.After.Find(type.Name)?.Header.Has("ref") == true;
        return [.. nodes.Union(isRefStruct ? [] : node.Step(AnyType)).Union(node.Step(AnyTypeOrRefStruct))];
    }

    private string NameOf(TypeShape type, CallForm form)
    {
        if (form.Overload.After.TypeParameters.FirstOrDefault(one => one.Name == type.Name) is not { } parameter)
        {
            return _scope.Identity(type with { Arguments = [] });
        }

        return parameter.Constraints.Contains("allows ref struct") ? AnyTypeOrRefStruct : AnyType;
    }

    private sealed class Node
    {
        private readonly Dictionary<string, Node> _next = [];

        public Call? Call { get; set; }

        public List<Node> Step(string name) => _next.TryGetValue(name, out var next) ? [next] : [];

        public Node Grow(string name)
        {
            if (!_next.TryGetValue(name, out var next))
            {
                next = new Node();
                _next.Add(name, next);
            }

            return next;
        }
    }
}
