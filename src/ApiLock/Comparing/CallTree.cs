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
    private readonly Dictionary<(Node Start, string Type, string Use, string Beyond), List<Call>> _byRun = [];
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

    /// <summary>
    /// Of the calls that <see cref="Fitting"/> gives, and in their order, the first with the highest old priority and
    /// the first with the highest new one.
    /// </summary>
    public List<Call> Strongest(Call call, Conversions conversions, bool ofAnyExpression) =>
        new Search(this, call.Forms[0], conversions, ofAnyExpression).From(_root, position: 0);

    private static List<Call> StrongestOf(IEnumerable<Call> fitting)
    {
        var calls = fitting.Distinct().ToList();
        var old = calls.Where(one => one.OldWinner is not null).MaxBy(one => one.OldWinner!.Overload.OldPriority);
        var current = calls.MaxBy(one => one.Winner.Overload.Priority);
        return calls.FindAll(one => one == old || one == current);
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

    /// <summary>Finds the strongest calls for the arguments of one form.</summary>
    private sealed class Search(CallTree tree, CallForm form, Conversions conversions, bool ofAnyExpression)
    {
        private readonly Dictionary<(Node Node, int Position), List<Call>> _visited = [];

        // For each argument, all that the search beyond it depends on.
        private readonly string[] _rests = [.. form.Arguments.Select((_, index) => Rest(form, index, ofAnyExpression))];

        public List<Call> From(Node node, int position)
        {
            if (position == form.Arguments.Count)
            {
                return node.Call is { } call ? [call] : [];
            }

            if (!_visited.TryGetValue((node, position), out var calls))
            {
                calls = StrongestOf(FromArgument(node, position));
                _visited.Add((node, position), calls);
            }

            return calls;
        }

        private static string Rest(CallForm form, int position, bool ofAnyExpression)
        {
            var arguments = form.Arguments.Skip(position + 1).Select(one => $"{one.RefKind} {one.Type.Text}");
            var variables = form.Overload.After.TypeParameters.Select(one =>
                $"{one.Name} : {string.Join(',', one.Constraints)}"
            );
            return $"{ofAnyExpression} <{string.Join(';', variables)}>({string.Join(';', arguments)})";
        }

        private IEnumerable<Call> FromArgument(Node node, int position)
        {
            var argument = form.Arguments[position];
            if (IsByReference(argument))
            {
                return node.Step(ByReference).SelectMany(next => Through(next, new Target(argument.Type), position));
            }

            var targets = ofAnyExpression
                ? conversions.TargetsOfAnyExpression(argument.Type)
                : conversions.TargetsOfValueOrConstant(argument.Type);
            return targets.SelectMany(target => Through(node, target, position));
        }

        private IEnumerable<Call> Through(Node node, Target target, int position)
        {
            if (target is not TargetRun run)
            {
                return tree.Match(node, target.Type, form).SelectMany(next => From(next, position + 1));
            }

            var key = (node, run.Type.Text, run.Use, _rests[position]);
            if (!tree._byRun.TryGetValue(key, out var calls))
            {
                calls = StrongestOf(conversions.Unfold(run).SelectMany(part => Through(node, part, position)));
                tree._byRun[key] = calls;
            }

            return calls;
        }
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
