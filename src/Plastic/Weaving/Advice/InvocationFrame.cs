using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The invocation class of one layer of advice. It holds only what its shape cannot know: which method was called, and
/// what to call next.
/// <code>
/// sealed class Call$0 : Shape0&lt;int, int, int&gt; {
///     override void Run() => result = Target.Add$body(p0, p1);   // or the next layer
///     override AdvisedMethod Advised => known ?? AdvisedMethod.OfInstance(out known, Add, Cart, &amp;$ContextOf);
/// }
/// </code>
/// </summary>
internal sealed class InvocationFrame
{
    private readonly FrameScope _scope;
    private readonly ClosedShape _shape;
    private readonly TypeDefinition _type;

    public InvocationFrame(FrameScope scope, ClosedShape shape, MethodPlan plan, MethodDefinition next)
    {
        _scope = scope;
        _shape = shape;
        _type = scope.AddClass();
        Constructor = FrameScope.Derive(_type, shape.Constructor, scope.Shared);
        AddRun(next);
        AddAdvised();
        if (plan.Facts.Throws.Length > 0)
        {
            AddDeclares(plan);
        }
    }

    public MethodDefinition Constructor { get; }

    /// <summary>Whether some value stays on the advised call's stack.</summary>
    public bool IsScoped => _shape.Open.IsScoped;

    private Importer Importer => _scope.Importer;

    /// <summary>Writes <c>override InvocationKind Kind => Slots.r1;</c>, if the layer has such a field.</summary>
    public void AddKind(FieldDefinition? kind)
    {
        if (kind is not null)
        {
            var il = Override(typeof(ScopedInvocation), "get_" + nameof(ScopedInvocation.Kind));
            il.Op(OpCodes.Ldsfld, kind).Return();
        }
    }

    private void AddRun(MethodDefinition next)
    {
        var il = IsScoped
            ? Override(typeof(ScopedInvocation), nameof(ScopedInvocation.RunInScope))
            : Override(typeof(Invocation), nameof(Invocation.Run));
        LoadResultPlace(il);
        LoadArguments(il, next);
        il.Call(_scope.Inside(next));
        StoreResult(il);
        il.Return();
    }

    private void LoadResultPlace(Emitter il)
    {
        if (_scope.Result is { Storage: Storage.Copy })
        {
            il.This();
        }
        else if (_scope.Result is not null)
        {
            Address(il, _scope.Result);
        }
    }

    private void LoadArguments(Emitter il, MethodDefinition next)
    {
        if (next.HasThis)
        {
            il.This().Call(Importer.Method(typeof(Invocation), "get_" + nameof(Invocation.Instance)));
        }

        foreach (var argument in _scope.Arguments)
        {
            switch (argument.Storage)
            {
                case Storage.Copy:
                    il.This().Op(OpCodes.Ldfld, _shape.FieldOf(argument));
                    break;
                case Storage.Stack:
                    Address(il, argument).Op(OpCodes.Ldobj, _scope.Inside(argument.Type));
                    break;
                default:
                    Address(il, argument);
                    break;
            }
        }
    }

    private void StoreResult(Emitter il)
    {
        var result = _scope.Result;
        switch (result?.Storage)
        {
            case Storage.Copy:
                il.Op(OpCodes.Stfld, _shape.FieldOf(result));
                break;
            case Storage.Stack:
                il.Op(OpCodes.Stobj, _scope.Inside(result.Type));
                break;
            case Storage.Reference:
                il.Op(OpCodes.Stfld, AdviceEntry.ReturnedValue(Importer));
                break;
        }
    }

    private void AddAdvised()
    {
        var field = new FieldDefinition(
            "known",
            FieldAttributes.Private | FieldAttributes.Static,
            Importer.Type(typeof(AdvisedMethod))
        );
        _type.Fields.Add(field);
        var known = Generics.On(_scope.Self(_type), field);

        var woven = _scope.Woven;
        var il = Override(typeof(Call), "get_" + nameof(Call.Advised));
        var end = Instruction.Create(OpCodes.Ret);
        il.Op(OpCodes.Ldsfld, known).Op(OpCodes.Dup).Op(OpCodes.Brtrue_S, end).Op(OpCodes.Pop);
        il.Op(OpCodes.Ldsflda, known).Op(OpCodes.Ldtoken, _scope.Inside(_scope.Method)).Op(OpCodes.Ldtoken, woven.Self);
        if (_scope.Method.HasThis && woven.Context is not null)
        {
            il.Op(OpCodes.Ldftn, woven.Own(woven.ContextOf));
            il.Call(Importer.Method(typeof(AdvisedMethod), nameof(AdvisedMethod.OfInstance)));
        }
        else
        {
            il.Op(OpCodes.Ldsfld, woven.Slots.Runtime);
            il.Call(Importer.Method(typeof(AdvisedMethod), nameof(AdvisedMethod.OfClass)));
        }

        il.Mark(end);
    }

    /// <summary>Makes <c>Proceed</c> hold the exceptions that the method declares.</summary>
    private void AddDeclares(MethodPlan plan)
    {
        // return false | exception is A | exception is B;
        var il = Override(typeof(Invocation), nameof(Invocation.Declares)).Int(0);
        foreach (var type in plan.Facts.Throws)
        {
            il.Argument(0).Op(OpCodes.Isinst, _scope.Inside(Importer.Type(type)));
            il.Op(OpCodes.Ldnull).Op(OpCodes.Cgt_Un).Op(OpCodes.Or);
        }

        il.Return();
        Override(typeof(Invocation), "get_" + nameof(Invocation.MayDeclare)).Int(1).Return();
        Override(typeof(Invocation), nameof(Invocation.Proceed))
            .This()
            .Call(Importer.Method(typeof(Invocation), nameof(Invocation.ProceedHolding)))
            .Return();
    }

    private Emitter Address(Emitter il, FrameValue value) =>
        _shape.Open.FieldsOf(value).Address(il, value.Storage, _shape.Type, Importer, isInScope: true);

    private Emitter Override(Type owner, string name) =>
        FrameScope.Override(_type, Importer.Method(owner, name), _scope.Shared);
}
