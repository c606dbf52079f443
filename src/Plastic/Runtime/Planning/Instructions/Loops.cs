using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>Conditions and loops.</summary>
internal sealed class Loops(CodeFrame frame, ValueOperations values)
{
    private InstructionBody Code => frame.Code;

    private OperandStack Stack => frame.Stack;

    public void When(Condition condition, Action ifTrue, Action ifFalse)
    {
        var otherwise = new CodeLabel();
        var end = new CodeLabel();
        values.JumpUnless(condition, otherwise);
        var before = Stack.Snapshot();
        frame.Run(nameof(When), ifTrue);
        var afterTrue = Stack.Snapshot();
        if (afterTrue is not null)
        {
            Code.Emit(OpCodes.Br, end);
        }

        Code.Mark(otherwise);
        Stack.Restore(before);
        frame.Run(nameof(When), ifFalse);
        Stack.Restore(Stack.Merge(afterTrue, Stack.Snapshot()));
        Code.Mark(end);
    }

    public void While(string operation, Condition condition, Action test, Action body)
    {
        // The loop may change the values on the stack, so forget all that is known of them except their types.
        var entry = Array.ConvertAll(Stack.Snapshot()!, value => value with { Constant = null, Sources = null });
        var top = Code.Mark();
        var end = new CodeLabel();
        Stack.Restore(entry);
        frame.Run(operation, test);
        if (!Stack.IsReachable)
        {
            throw frame.Refuse("its test returns or throws");
        }

        values.JumpUnless(condition, end);
        var exit = Stack.Snapshot();
        frame.Run(operation, body);
        if (Stack.Snapshot() is { } after)
        {
            if (after.Length != entry.Length || !after.Zip(entry, CanReplace).All(can => can))
            {
                throw frame.Refuse($"its body must leave the stack as {OperandStack.Text(entry)}");
            }

            Code.Emit(OpCodes.Br, top);
        }

        Code.Mark(end);
        Stack.Restore(exit);
    }

    public void Iterate(Action body)
    {
        var type = values.ArrayAt(0);
        Stack.Take([type]);
        var array = new Spilled(new StackValue(type), Code.AddLocal(type));
        var index = new Spilled(new StackValue(TypeRef.Int), Code.AddLocal(TypeRef.Int));
        Code.Emit(OpCodes.Stloc, array.Local).Emit(OpCodes.Ldc_I4, 0).Emit(OpCodes.Stloc, index.Local);
        While(
            nameof(IInstructionBuilder.IterateArray),
            Condition.LessThan,
            () =>
            {
                Stack.Reload([index, array]);
                values.ArrayLength();
            },
            () =>
            {
                Stack.Reload([array, index]);
                values.ArrayElement();
                Increment(index.Local);
                body();
            }
        );
        Stack.Reload([array]);
    }

    public void Increment(int local) =>
        Code.Emit(OpCodes.Ldloc, local).Emit(OpCodes.Ldc_I4, 1).Emit(OpCodes.Add).Emit(OpCodes.Stloc, local);

    private bool CanReplace(StackValue value, StackValue expected) =>
        value == expected || (expected is { Raw: null, Type: { } type } && Stack.Fits(value, type));
}
