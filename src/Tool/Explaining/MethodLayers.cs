namespace Plastic.Tool.Explaining;

/// <summary>Replays the workers' calls on one method, to find the order in which its parts run.</summary>
internal sealed class MethodLayers(string name)
{
    private readonly List<Step> _advice = [];
    private readonly List<Step> _handlers = [];
    private readonly List<Step> _dropped = [];

    // The body with the inline advice around it, in running order. Each new piece wraps what is there.
    private List<Step> _core = [new("body", null, "")];

    public string Name => name;

    /// <summary>The call that added the method; null if the class had it.</summary>
    public PlanEntry? AddedBy { get; private set; }

    /// <summary>Around advice, outermost first; prefixes; the body; suffixes and catches; event handlers.</summary>
    public IReadOnlyList<Step> Steps => [.. _advice, .. _core, .. _handlers];

    /// <summary>Workers' code that never runs, because a later call replaced the implementation.</summary>
    public IReadOnlyList<Step> Dropped => _dropped;

    /// <summary>Returns the new method, if the call moved the implementation to one.</summary>
    public MethodLayers? Apply(PlanEntry call)
    {
        switch (call.Operation)
        {
            case nameof(IPlasticClass.IntroduceMethod):
                AddedBy = call;
                _core = [new("body", null, "the inherited method if there is one, else the default result")];
                break;
            case nameof(IPlasticMethod.AddAdvice):
                _advice.Add(new("around", call, ""));
                break;
            case nameof(IPlasticMethod.AddAsyncAdvice):
                _advice.Add(new("around", call, "async"));
                break;
            case nameof(IPlasticMethod.AddStreamAdvice):
                _advice.Add(new("around", call, "each enumeration"));
                break;
            case nameof(IPlasticMethod.InsertBefore):
                _core.Insert(0, new("before", call, call.Detail));
                break;
            case nameof(IPlasticMethod.InsertAfter):
                _core.Add(new("after", call, call.Detail));
                break;
            case nameof(IPlasticMethod.AddCatch):
                _core.Add(new("catch", call, call.Detail));
                break;
            case nameof(ITransformationSupport.AddEventHandler):
                _handlers.Add(new("handler", call, call.Detail));
                break;
            case nameof(IPlasticMethod.ChangeImplementation):
                Replace(call, call.Detail);
                break;
            case nameof(IPlasticMethod.DelegateTo):
                Replace(call, $"delegates to {call.Detail}");
                break;
            case nameof(IPlasticClass.AddToString):
                AddedBy = call;
                Replace(call, $"returns \"{call.Detail}\"");
                break;
            case nameof(IPlasticMethod.MoveImplementation):
                var moved = new MethodLayers(call.Detail + Signature()) { AddedBy = call, _core = _core };
                _core = [new("body", call, $"calls {moved.Name}")];
                return moved;
            default:
                throw new InputException(
                    $"The plan of {call.ClassName}.{name} has the operation {call.Operation}, "
                        + "which this version does not know. Update the tool."
                );
        }

        return null;
    }

    private void Replace(PlanEntry call, string detail)
    {
        _dropped.AddRange(
            _core.Where(step => step.Call is { Operation: not nameof(IPlasticMethod.MoveImplementation) })
        );
        _core = [new("body", call, detail)];
    }

    // The part of the name from the type parameters on. It is found from the end, because the name of an explicit
    // implementation may have brackets of its own.
    private string Signature()
    {
        var start = OpeningBracket(name.Length - 1, '(', ')');
        if (start > 0 && name[start - 1] == '>')
        {
            start = OpeningBracket(start - 1, '<', '>');
        }

        return name[start..];
    }

    private int OpeningBracket(int index, char open, char close)
    {
        var depth = 1;
        while (depth > 0 && index > 0)
        {
            index--;
            if (name[index] == close)
            {
                depth++;
            }
            else if (name[index] == open)
            {
                depth--;
            }
        }

        return index;
    }
}
