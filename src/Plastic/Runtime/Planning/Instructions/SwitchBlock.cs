using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>A jump table, whose entries are filled as the cases are added.</summary>
internal sealed class SwitchBlock : ISwitchBlock
{
    private const int MaxCases = 65_536;

    private readonly CodeFrame _frame;
    private readonly IInstructionBuilder _builder;
    private readonly int _min;
    private readonly CodeLabel[] _table;
    private readonly CodeLabel _default = new();
    private readonly CodeLabel _end = new();
    private readonly StackValue[]? _entry;
    private StackValue[]? _atEnd;
    private bool _hasDefault;
    private bool _open = true;

    public SwitchBlock(CodeFrame frame, IInstructionBuilder builder, int min, int max)
    {
        if ((long)max - min is < 0 or >= MaxCases)
        {
            throw frame.Refuse($"the range must hold from 1 to {MaxCases} values");
        }

        _frame = frame;
        _builder = builder;
        _min = min;
        _table = new CodeLabel[max - min + 1];
        Array.Fill(_table, _default);
        frame.Stack.Take([TypeRef.Int]);
        frame.Code.Emit(OpCodes.Ldc_I4, min).Emit(OpCodes.Sub).Emit(OpCodes.Switch, _table).Emit(OpCodes.Br, _default);
        _entry = frame.Stack.Snapshot();
        frame.Stack.Restore(null);
    }

    public ISwitchBlock AddCase(int value, bool jumpToEnd, Action<IInstructionBuilder> build)
    {
        Begin(nameof(AddCase), FormattableString.Invariant($"{value} {jumpToEnd}"), build);
        var slot = (long)value - _min;
        var isInRange = slot >= 0 && slot < _table.Length;
        if (!isInRange || _table[slot] != _default)
        {
            throw _frame.Refuse($"the case {value} is outside the range or there already");
        }

        _table[slot] = new CodeLabel();
        Section(nameof(AddCase), _table[slot], jumpToEnd, build);
        return this;
    }

    public ISwitchBlock AddDefault(Action<IInstructionBuilder> build)
    {
        Begin(nameof(AddDefault), "", build);
        _hasDefault = true;
        Section(nameof(AddDefault), _default, jumpToEnd: true, build);
        return this;
    }

    public void End()
    {
        _open = false;
        if (!_hasDefault)
        {
            // The last case falls out of the switch, not into the throw.
            JumpToEnd();
            _frame.Code.Mark(_default);
            _frame.Code.Throw(
                TypeRef.Core("InvalidOperationException", false),
                $"A switch in {_frame.Owner.ClassName}.{_frame.Method.ShortText} "
                    + "has no case for its value, and no default."
            );
        }

        _frame.Code.Mark(_end);
        _frame.Stack.Restore(_atEnd);
    }

    private void Begin(string operation, string arguments, Action<IInstructionBuilder> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        _frame.Begin(operation, arguments, needsReach: false);
        if (!_open || _hasDefault)
        {
            throw _frame.Refuse(_hasDefault ? "the default comes last" : "it is outside its switch's callback");
        }
    }

    private void Section(string operation, CodeLabel start, bool jumpToEnd, Action<IInstructionBuilder> build)
    {
        _frame.Stack.Restore(_frame.Stack.Merge(_entry, _frame.Stack.Snapshot()));
        _frame.Code.Mark(start);
        _open = false;
        _frame.Run(operation, () => build(_builder));
        _open = true;
        if (jumpToEnd)
        {
            JumpToEnd();
        }
    }

    private void JumpToEnd()
    {
        if (_frame.Stack.IsReachable)
        {
            _atEnd = _frame.Stack.Merge(_atEnd, _frame.Stack.Snapshot());
            _frame.Code.Emit(OpCodes.Br, _end);
            _frame.Stack.Restore(null);
        }
    }
}
