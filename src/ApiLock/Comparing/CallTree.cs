using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the overloads that fit a call without trying each. A path from the root spells the types of the arguments, one
/// name a step: <c>M&lt;T&gt;(List&lt;T&gt;, int)</c> is "List", then any type, then "int".
/// </summary>
internal sealed class CallTree
{
    private const string AnyType = "!!";
    private const string AnyTypeOrRefStruct = "!!ref";
    private const string ByReference = "&";

    // Up to these, a tree of their own for some calls costs less than a search of the whole.
    private const int FewCalls = 8;

    private readonly CallNode _root = new();
    private readonly Dictionary<(int Position, int Count), CallNode> _byArgument = [];
    private readonly Dictionary<Call, List<Call>> _withSameStart = [];
    private readonly Scope _scope;

    public CallTree(List<Overload> overloads, Scope scope)
    {
        _scope = scope;
        var maxArguments = overloads.Max(overload => overload.After.Parameters.Count) + 1;
        foreach (var overload in overloads)
        {
            Add(overload.Forms(maxArguments));
        }
    }

    public List<Call> Calls { get; } = [];

    /// <summary>The calls that take the arguments of one: itself first, then by how well they fit.</summary>
    public List<Call> Fitting(Call call, Func<TypeShape, IEnumerable<TypeShape>> conversionsOf)
    {
        var form = call.Forms[0];
        List<CallNode> nodes = [_root];
        foreach (var argument in form.Arguments)
        {
            var types = IsByReference(argument) ? [argument.Type] : conversionsOf(argument.Type).ToList();
            var starts = IsByReference(argument) ? nodes.SelectMany(node => node.Step(ByReference)) : nodes;
            nodes = [.. starts.SelectMany(node => types.SelectMany(type => Match(node, type, form))).Distinct()];
        }

        return [.. nodes.SelectMany(node => node.Calls)];
    }

    /// <summary>
    /// Of the calls that <see cref="Fitting"/> gives, and in their order, the first with the highest old priority and
    /// the first with the highest new one.
    /// </summary>
    public List<Call> Strongest(Call call, Conversions conversions, bool ofAnyExpression)
    {
        var form = call.Forms[0];
        var count = form.Arguments.Count;
        List<Call> Find(CallNode root, int start, int end, bool wantsStrongest) =>
            new Search(this, form, end, conversions, ofAnyExpression, wantsStrongest).From(root, start);
        List<Call> StrongestAmong(IEnumerable<Call> calls) => Find(TreeOf(calls), 0, count, wantsStrongest: true);

        if (count < 2 || Calls.Count <= FewCalls)
        {
            return Find(_root, 0, count, wantsStrongest: true);
        }

        // Searches share their work only if their later arguments are the same. So each argument is first tried alone.
        for (var position = 0; position < count; position++)
        {
            var fitting = Find(ByArgument(position, count), position, position + 1, wantsStrongest: false);
            if (fitting.Count <= FewCalls)
            {
                return StrongestAmong(fitting);
            }
        }

        // If those that are strongest by the first argument alone fit, only calls with their first type can beat them.
        var leaders = Find(ByArgument(position: 0, count), 0, 1, wantsStrongest: true);
        var rivals = leaders.SelectMany(leader => _withSameStart[leader]).Distinct().Take(FewCalls + 1).ToList();
        var found = rivals.Count <= FewCalls ? StrongestAmong(rivals) : [];
        return leaders.TrueForAll(found.Contains) ? found : Find(_root, 0, count, wantsStrongest: true);
    }

    private static List<Call> StrongestOf(IEnumerable<Call> fitting)
    {
        var calls = fitting.Distinct().ToList();
        var old = calls.Where(one => one.OldWinner is not null).MaxBy(one => one.OldWinner!.Overload.OldPriority);
        var current = calls.MaxBy(one => one.Winner.Overload.Priority);
        return calls.FindAll(one => one == old || one == current);
    }

    private static bool IsByReference(Parameter parameter) => parameter.RefKind is "ref" or "out";

    // Each form of an overload has one more argument than the last, until the expanded ones start again.
    private void Add(IEnumerable<CallForm> forms)
    {
        var node = _root;
        CallForm? last = null;
        foreach (var form in forms)
        {
            var spelled = last?.IsExpanded == form.IsExpanded ? last.Arguments.Count : 0;
            node = Spell(spelled == 0 ? _root : node, form.Arguments[spelled..], form);
            Add(form, node);
            last = form;
        }
    }

    private void Add(CallForm form, CallNode node)
    {
        _scope.Budget.Spend(form.IsExpanded ? form.Arguments.Count : 1);
        if (node.Calls.Count == 0)
        {
            node.Calls.Add(new Call());
            Calls.Add(node.Calls[0]);
        }

        node.Calls[0].Add(form);
    }

    private CallNode TreeOf(IEnumerable<Call> calls)
    {
        var root = new CallNode();
        foreach (var call in calls)
        {
            Spell(root, call.Forms[0].Arguments, call.Forms[0]).Calls.Add(call);
        }

        return root;
    }

    // A tree that spells just one argument of the calls that have a number of them.
    private CallNode ByArgument(int position, int count)
    {
        if (_byArgument.TryGetValue((position, count), out var root))
        {
            return root;
        }

        _scope.Budget.Spend(Calls.Count);
        root = new CallNode();
        foreach (var call in Calls.Where(call => call.Forms[0].Arguments.Count == count))
        {
            var leaf = Spell(root, [call.Forms[0].Arguments[position]], call.Forms[0]);
            leaf.Calls.Add(call);
            if (position == 0)
            {
                _withSameStart.Add(call, leaf.Calls);
            }
        }

        _byArgument.Add((position, count), root);
        return root;
    }

    private CallNode Spell(CallNode node, IEnumerable<Parameter> arguments, CallForm form) =>
        arguments.Aggregate(node, (next, one) =>
            Spell(IsByReference(one) ? next.Grow(ByReference) : next, one.Type, form)
        );

    private CallNode Spell(CallNode node, TypeShape type, CallForm form) =>
        type.Arguments.Aggregate(node.Grow(NameOf(type, form)), (next, argument) => Spell(next, argument, form));

    private List<CallNode> Match(CallNode node, TypeShape type, CallForm form)
    {
        _scope.Budget.Spend(1);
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

    /// <summary>
    /// Finds the strongest calls that fit the arguments of one form up to a position, or else one more than a few.
    /// </summary>
    private sealed class Search(
        CallTree tree,
        CallForm form,
        int end,
        Conversions conversions,
        bool ofAnyExpression,
        bool wantsStrongest
    )
    {
        public List<Call> From(CallNode node, int position)
        {
            if (position == end)
            {
                return node.Calls;
            }

            var argument = form.Arguments[position];
            var key = (argument.Type.Text, $"argument {argument.RefKind}", Rest(position));
            if (!node.Found.TryGetValue(key, out var calls))
            {
                calls = Keep(FromArgument(node, position));
                node.Found[key] = calls;
            }

            return calls;
        }

        private List<Call> Keep(IEnumerable<Call> calls) =>
            wantsStrongest ? StrongestOf(tree._scope.Budget.Counting(calls)) : [.. calls.Distinct().Take(FewCalls + 1)];

        // All that the search beyond an argument depends on.
        private string Rest(int position)
        {
            tree._scope.Budget.Spend(end - position);
            var arguments = form.Arguments[(position + 1)..end].Select(one => $"{one.RefKind} {one.Type.Text}");
            var variables = form.Overload.After.TypeParameters.Select(one =>
                $"{one.Name} : {string.Join(',', one.Constraints)}"
            );
            return $"{ofAnyExpression} {wantsStrongest} <{string.Join(';', variables)}>({string.Join(';', arguments)})";
        }

        private IEnumerable<Call> FromArgument(CallNode node, int position)
        {
            var argument = form.Arguments[position];
            if (IsByReference(argument))
            {
                return node.Step(ByReference).SelectMany(next => Through(next, new Target(argument.Type), position));
            }

            var targets = ofAnyExpression
                ? node.Narrow(conversions).TargetsOfAnyExpression(argument.Type)
                : node.Narrow(conversions).TargetsOfValueOrConstant(argument.Type);
            return targets.SelectMany(target => Through(node, target, position));
        }

        private IEnumerable<Call> Through(CallNode node, Target target, int position)
        {
            if (target is not TargetRun run)
            {
                return tree.Match(node, target.Type, form).SelectMany(next => From(next, position + 1));
            }

            var key = (run.Type.Text, run.Use, Rest(position));
            if (!node.Found.TryGetValue(key, out var calls))
            {
                calls = Keep(node.Narrow(conversions).Unfold(run).SelectMany(part => Through(node, part, position)));
                node.Found[key] = calls;
            }

            return calls;
        }
    }
}
