using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using Plastic.Reading;

namespace Plastic.Weaving.Emit;

/// <summary>Changes to whole method bodies.</summary>
internal static class BodyEdits
{
    // The time that Cecil takes to shorten instructions grows with the square of their number. Only small methods
    // gain from it, because the JIT then inlines them.
    private const int MostToShorten = 400;

    /// <summary>
    /// Runs an edit with every instruction in its long form, so that growth cannot push a branch out of range.
    /// </summary>
    public static void Edit(MethodDefinition method, Action edit)
    {
        method.Body.SimplifyMacros();
        var withoutHandler = AsyncStepsOf(method)
            .Where(steps => steps.CatchHandler is { IsEndOfMethod: false, Offset: < 0 })
            .ToList();
        edit();

        // Cecil takes the offset that means "no catch handler" for an instruction's, and moves it along with the code.
        foreach (var steps in withoutHandler)
        {
            steps.CatchHandler = new InstructionOffset(-1);
        }

        Shorten(method);
    }

    public static void Shorten(MethodDefinition method)
    {
        if (method.Body.Instructions.Count <= MostToShorten)
        {
            method.Body.OptimizeMacros();
        }
    }

    /// <summary>Moves a body with its symbols to a method of the same signature, and leaves an empty one.</summary>
    public static void Move(MethodDefinition from, MethodDefinition to)
    {
        // Cecil reads every body of a module with symbols anyway, when it writes them.
        if (from.HasUnreadBody() && !from.Module.HasSymbols)
        {
            UnreadBodies.Give(to, from.RVA);
            Clear(from);
            return;
        }

        var old = from.Body;
        var symbols = from.Module.HasSymbols ? from.DebugInformation : null;
        Clear(to);
        var body = to.Body;
        body.InitLocals = old.InitLocals;
        foreach (var variable in old.Variables)
        {
            body.Variables.Add(variable);
        }

        foreach (var handler in old.ExceptionHandlers)
        {
            body.ExceptionHandlers.Add(handler);
        }

        body.Instructions.Capacity = old.Instructions.Count;
        foreach (var instruction in old.Instructions)
        {
            if (instruction.Operand is ParameterDefinition parameter)
            {
                instruction.Operand = parameter.Index < 0 ? body.ThisParameter : to.Parameters[parameter.Index];
            }

            body.Instructions.Add(instruction);
        }

        if (symbols is not null)
        {
            MoveSymbols(from, symbols, to);
        }

        Clear(from);
    }

    public static void Clear(MethodDefinition method)
    {
        if (method.Module.HasSymbols && method.HasCustomDebugInformations)
        {
            method.CustomDebugInformations.Clear();
        }

        method.Body = null;
        method.Body = new MethodBody(method);

        if (method.Module.HasSymbols)
        {
            // Cecil reads a method's symbols from the input on first use. Make that happen now, for the empty body.
            _ = method.DebugInformation;
        }
    }

    private static IEnumerable<AsyncMethodBodyDebugInformation> AsyncStepsOf(MethodDefinition method) =>
        method.Module.HasSymbols ? method.CustomDebugInformations.OfType<AsyncMethodBodyDebugInformation>() : [];

    private static void MoveSymbols(MethodDefinition from, MethodDebugInformation symbols, MethodDefinition to)
    {
        foreach (var point in symbols.HasSequencePoints ? symbols.SequencePoints : [])
        {
            to.DebugInformation.SequencePoints.Add(point);
        }

        to.DebugInformation.Scope = symbols.Scope;
        foreach (var information in from.HasCustomDebugInformations ? from.CustomDebugInformations : [])
        {
            to.CustomDebugInformations.Add(information);
        }
    }
}
