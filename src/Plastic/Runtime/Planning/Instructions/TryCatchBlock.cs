using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>
/// A try block with its handlers. The CLR enters and leaves one only with an empty stack. So the values from before the
/// block are kept in locals, and so are those that each part leaves.
/// </summary>
internal sealed class TryCatchBlock : ITryCatchBlock
{
    private readonly CodeFrame _frame;
    private readonly IInstructionBuilder _builder;
    private readonly Spilled[] _outer;
    private readonly CodeLabel _start = new();
    private readonly CodeLabel _end = new();
    private CodeLabel? _tryEnd;
    private StackValue[]? _results;
    private int[]? _resultLocals;
    private bool _hasHandler;
    private bool _hasFinally;
    private bool _open = true;

    public TryCatchBlock(CodeFrame frame, IInstructionBuilder builder)
    {
        _frame = frame;
        _builder = builder;
        _outer = frame.Stack.Spill(frame.Stack.Count);
        frame.Stack.Restore(null);
    }

    private InstructionBody Code => _frame.Code;

    public ITryCatchBlock AddTry(Action<IInstructionBuilder> build)
    {
        Begin(nameof(AddTry), "", build, inOrder: _tryEnd is null);
        Code.Mark(_start);

        // A loop at the very start must not jump to the block's own entry.
        Code.Emit(OpCodes.Nop);
        Part(nameof(AddTry), [], builder =>
        {
            _frame.Stack.Reload(_outer);
            build(builder);
        });
        Leave();
        _tryEnd = Code.Mark();
        return this;
    }

    public ITryCatchBlock AddCatch(TypeName exceptionType, Action<IInstructionBuilder> build)
    {
        Begin(nameof(AddCatch), exceptionType.ToString(), build, inOrder: _tryEnd is not null);
        var type = PlasticMethod.ExceptionType(_frame.Owner, exceptionType, _frame.Plan.Site, _frame.Method);
        var start = Code.Mark();
        Code.Emit(OpCodes.Nop);
        Part(nameof(AddCatch), [new StackValue(type)], build);

        // A catch starts with the exception alone. What the try left untouched goes back under its results.
        if (_frame.Stack.IsReachable)
        {
            var own = _frame.Stack.Spill(_frame.Stack.Count);
            var untouched = _results is null ? _outer.Length : _results.Length - own.Length;
            _frame.Stack.Reload(_outer.Take(untouched).Concat(own));
        }

        Leave();
        Code.Handlers.Add(new Handler(_start, _tryEnd!, start, Code.Mark(), type));
        _hasHandler = true;
        return this;
    }

    public ITryCatchBlock AddFinally(Action<IInstructionBuilder> build)
    {
        Begin(nameof(AddFinally), "", build, inOrder: _tryEnd is not null);
        var start = Code.Mark();
        Code.Emit(OpCodes.Nop);
        _frame.FinallyDepth++;
        Part(nameof(AddFinally), [], build);
        _frame.FinallyDepth--;
        if (_frame.Stack.IsReachable)
        {
            if (_frame.Stack.Count > 0)
            {
                throw _frame.Refuse("a finally block must leave nothing");
            }

            Code.Emit(OpCodes.Endfinally);
            _frame.Stack.Restore(null);
        }

        Code.Handlers.Add(new Handler(_start, start, start, Code.Mark(), null));
        _hasHandler = true;
        _hasFinally = true;
        return this;
    }

    public void End()
    {
        _open = false;
        if (!_hasHandler)
        {
            throw _frame.Refuse("it needs a try, and a catch or a finally");
        }

        Code.Mark(_end);
        if (_results is not null)
        {
            _frame.Stack.Restore([]);
            _frame.Stack.Reload(_results.Select((value, i) => new Spilled(value, _resultLocals![i])));
        }
    }

    private void Begin(string operation, string arguments, Action<IInstructionBuilder> build, bool inOrder)
    {
        ArgumentNullException.ThrowIfNull(build);
        _frame.Begin(operation, arguments, needsReach: false);
        if (!_open)
        {
            throw _frame.Refuse("it is outside its block's callback");
        }

        if (!inOrder || _hasFinally)
        {
            throw _frame.Refuse("the order is one try, then catches, then at most one finally");
        }
    }

    private void Part(string operation, StackValue[] stack, Action<IInstructionBuilder> build)
    {
        _frame.Stack.Restore(stack);
        _open = false;
        _frame.Run(operation, () => build(_builder));
        _open = true;
    }

    private void Leave()
    {
        if (_frame.Stack.Snapshot() is not { } left)
        {
            return;
        }

        _results = _frame.Stack.Merge(_results, left)!;
        _resultLocals ??= Array.ConvertAll(left, value => value.Raw is null ? Code.AddLocal(TypeRef.Object) : -1);
        foreach (var i in Enumerable.Range(0, left.Length).Reverse().Where(i => _resultLocals[i] >= 0))
        {
            Code.Locals[_resultLocals[i]] = _results[i].Type ?? TypeRef.Object;
            Code.Emit(OpCodes.Stloc, _resultLocals[i]);
        }

        Code.Emit(OpCodes.Leave, _end);
        _frame.Stack.Restore(null);
    }
}
