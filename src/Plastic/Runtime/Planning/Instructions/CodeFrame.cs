using System.Reflection.Emit;
using System.Text;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>The state of one body that is being built: its code, its stack, and the operation in hand.</summary>
internal sealed class CodeFrame
{
    private readonly CodeLabel _exit = new();
    private readonly int _result;
    private string _operation = "";
    private string _stackBefore = "";
    private Exception? _failure;
    private bool _ended;

    public CodeFrame(PlasticClass owner, MethodPlan method)
    {
        Owner = owner;
        Plan = method;
        Stack = new OperandStack(this);
        _result = Method.ReturnType.IsVoid ? -1 : Code.AddLocal(Method.ReturnType);
    }

    public PlasticClass Owner { get; }

    public MethodPlan Plan { get; }

    public MethodFacts Method => Plan.Facts;

    public TypeResolver Resolver => Owner.Planner.Resolver;

    public InstructionBody Code { get; } = new();

    public OperandStack Stack { get; }

    /// <summary>The worker's calls, for the fingerprint.</summary>
    public StringBuilder Transcript { get; } = new();

    public HashSet<LocalVariable> Variables { get; } = [];

    public int FinallyDepth { get; set; }

    /// <summary>Starts an operation of the worker's.</summary>
    public void Begin(string operation, string arguments = "", bool needsReach = true)
    {
        if (_ended)
        {
            throw Plan.Site.Invalid(
                Codes.WrongTime,
                $"{operation} is called after the builder's callback has ended.",
                "Build the whole body inside the callback."
            );
        }

        Resume(operation);
        Transcript.Append(operation).Append('(').Append(arguments).Append(')');
        if (needsReach && !Stack.IsReachable)
        {
            throw Refuse("it can never run, because every path before it returns or throws");
        }
    }

    /// <summary>Goes back to an operation when one of its callbacks has returned.</summary>
    public void Resume(string operation)
    {
        // A worker that catches a refusal must not get half an operation woven.
        if (_failure is not null)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(_failure);
        }

        _operation = operation;
        _stackBefore = Stack.ToString();
    }

    /// <summary>Runs a worker's callback as part of an operation.</summary>
    public void Run(string operation, Action work)
    {
        try
        {
            work();
        }
        catch (Exception e)
        {
            _failure ??= e;
            throw;
        }

        Transcript.Append(';');
        Resume(operation);
    }

    public Exception Refuse(string cause) =>
        _failure = Plan.Site.Invalid(
            Codes.BadInstruction,
            $"{_operation} is refused: {cause}. The stack is {_stackBefore}.",
            "Correct the instructions; the top of the stack is on the right."
        );

    public TypeRef Type(TypeName name) => Owner.Finder.Type(name, Plan.Site, Method);

    /// <summary>A type that a local or a stack value can have.</summary>
    public TypeRef ValueType(TypeName name)
    {
        var type = Type(name);
        if (type.IsVoid || type.IsByRef)
        {
            throw Refuse($"no value has the type {name}");
        }

        return type;
    }

    /// <summary>
    /// Returns the value on top of the stack. It jumps to the exit with <c>leave</c>, which drops the other values and
    /// also works inside a try block.
    /// </summary>
    public void Return()
    {
        if (FinallyDepth > 0)
        {
            throw Refuse("a finally block cannot return");
        }

        if (_result >= 0)
        {
            Code.Emit(OpCodes.Stloc, _result);
        }

        Code.Emit(OpCodes.Leave, _exit);
        Stack.Restore(null);
    }

    /// <summary>Checks that the method's result is on top of the stack, and returns it.</summary>
    public void ReturnResult()
    {
        Stack.Take(Method.ReturnType.IsVoid ? [] : [Method.ReturnType]);
        Return();
    }

    public void End()
    {
        _ended = true;
        Code.Mark(_exit);
        if (_result >= 0)
        {
            Code.Emit(OpCodes.Ldloc, _result);
        }

        Code.Emit(OpCodes.Ret);
    }
}
