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
        var (otherwise, end) = (new CodeLabel(), new CodeLabel());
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
        // A value that the loop carries is no longer the constant that it began as.
        var entry = Array.ConvertAll(Stack.Snapshot()!, value => value with { Constant = null, Sources = null });
        var (top, end) = (Code.Mark(), new CodeLabel());
        Stack.Restore(entry);
        frame.Run(operation, test);
        values.JumpUnless(Stack.IsReachable ? condition : throw frame.Refuse("its test returns or throws"), end);
        var exit = Stack.Snapshot();
        frame.Run(operation, body);
        if (Stack.Snapshot() is { } after)
        {
            var kept =
                after.Length == entry.Length
                && after
                    .Zip(entry)
                    .All(pair =>
                        pair.First == pair.Second
                        || (pair.Second is { Raw: null, Type: { } type } && Stack.Fits(pair.First, type))
                    );
            Code.Emit(
                OpCodes.Br,
                kept ? top : throw frame.Refuse($"its body must leave the stack as {OperandStack.Text(entry)}")
            );
        }

        Code.Mark(end);
        Stack.Restore(exit);
    }

    public void Iterate(Action body)
    {
        var type = values.ArrayAt(0);
        Stack.Take([type]);
        var (array, index) = (
            new Spilled(new StackValue(type), Code.AddLocal(type)),
            new Spilled(new StackValue(TypeRef.Int), Code.AddLocal(TypeRef.Int))
        );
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
}
