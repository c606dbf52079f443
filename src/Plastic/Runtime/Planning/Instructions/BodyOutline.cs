using System.Reflection.Emit;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>Puts around a worker's instructions what their role needs.</summary>
internal static class BodyOutline
{
    /// <summary>
    /// Builds a whole body. For inline advice, that is the worker's code with the rest of the method before, after or
    /// inside it.
    /// </summary>
    public static void Build(CodeFrame frame, SourceRole role, TypeRef? caught, Action<IInstructionBuilder> build)
    {
        var builder = new InstructionBuilder(frame);
        try
        {
            var tryStart = frame.Code.Mark();
            if (role is SourceRole.After or SourceRole.Catch)
            {
                Proceed(frame, thenReturn: caught is not null);
            }

            var handler = frame.Code.Mark();
            if (caught is not null)
            {
                frame.Code.Emit(OpCodes.Nop);
                frame.Stack.Restore([new StackValue(caught)]);
            }

            frame.Run("The end of the code", () => build(builder));
            FallOffEnd(frame, role);
            if (caught is not null)
            {
                frame.Code.Handlers.Add(new Handler(tryStart, handler, handler, frame.Code.Mark(), caught));
            }
        }
        finally
        {
            frame.End();
        }
    }

    private static void Proceed(CodeFrame frame, bool thenReturn)
    {
        frame.Code.Emit(OpCodes.Call, InstructionBody.Proceed);
        frame.Stack.Push(frame.Method.ReturnType);
        if (thenReturn)
        {
            frame.ReturnResult();
        }
    }

    private static void FallOffEnd(CodeFrame frame, SourceRole role)
    {
        if (!frame.Stack.IsReachable)
        {
            return;
        }

        var results = frame.Method.ReturnType.IsVoid ? 0 : 1;
        switch (role)
        {
            case SourceRole.Before when frame.Stack.Count == 0:
                Proceed(frame, thenReturn: true);
                break;
            case SourceRole.Before:
                throw frame.Refuse("code before a method must leave nothing");
            case SourceRole.After when frame.Stack.Count == results:
                frame.ReturnResult();
                break;
            case SourceRole.After:
                throw frame.Refuse("code after a method must leave its result and nothing else");
            default:
                throw frame.Refuse("it runs off the end without returning or throwing");
        }
    }
}
