using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

/// <summary>
/// The order of a method's instructions. Offsets cannot give it, since added instructions have none yet.
/// </summary>
internal sealed class ControlFlow
{
    private readonly MethodBody _body;
    private readonly Dictionary<Instruction, int> _positions = [];

    public ControlFlow(MethodDefinition method)
    {
        _body = method.Body;
        foreach (var instruction in _body.Instructions)
        {
            _positions[instruction] = _positions.Count;
        }
    }

    public static bool FallsThrough(Instruction instruction) =>
        instruction.Next is not null
        && instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);

    public static bool IsLeave(Instruction instruction) => instruction.OpCode.Code is Code.Leave or Code.Leave_S;

    public int PositionOf(Instruction instruction) => _positions[instruction];

    public bool IsInTry(Instruction instruction, ExceptionHandler handler) =>
        IsWithin(instruction, handler.TryStart, handler.TryEnd);

    public bool IsInHandler(Instruction instruction, ExceptionHandler handler) =>
        IsWithin(instruction, handler.HandlerStart, handler.HandlerEnd);

    /// <summary>For each branch that leads backwards, the instructions from its target to the branch itself.</summary>
    public IEnumerable<HashSet<Instruction>> Loops()
    {
        foreach (var branch in _body.Instructions)
        {
            var end = PositionOf(branch);
            foreach (var start in branch.BranchTargets().Select(PositionOf).Where(start => start <= end))
            {
                yield return [.. _body.Instructions.Skip(start).Take(end - start + 1)];
            }
        }
    }

    private bool IsWithin(Instruction instruction, Instruction start, Instruction? end) =>
        PositionOf(instruction) >= PositionOf(start) && (end is null || PositionOf(instruction) < PositionOf(end));
}
