using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The invocation class that knows which method was called. With one layer of advice it is also that layer's class.
/// With more, it is the base of the layers' classes.
/// </summary>
internal sealed class InvocationFrame
{
    private readonly FrameScope _scope;
    private readonly FrameShape _shape;
    private readonly TypeDefinition _type;
    private readonly MethodDefinition _constructor;

    public InvocationFrame(FrameScope scope, FrameShape shape, MethodPlan plan)
    {
        _scope = scope;
        _shape = shape;
        _type = scope.AddClass(plan.Advice.Count == 1 ? TypeAttributes.Sealed : TypeAttributes.Abstract);
        _constructor = scope.Derive(_type, shape.Constructor);
        AddMethodProperty();
        AddContextProperty();
        if (plan.Facts.Throws.Length > 0)
        {
            AddDeclares(plan);
        }
        else if (plan.Advice.Exists(advice => advice.Kind == AdviceKind.Async))
        {
            Override(typeof(Invocation), "get_" + nameof(Invocation.MayDeclare)).Int(0).Return();
        }
    }

    private Importer Importer => _scope.Importer;

    /// <summary>Adds the class of the layer that calls <paramref name="next"/>, and returns its constructor.</summary>
    public MethodDefinition AddLayer(MethodDefinition next)
    {
        var layer = _type.IsSealed ? _type : _scope.AddClass(TypeAttributes.Sealed);
        var run = _shape.IsScoped
            ? Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.RunInScope))
            : Importer.Method(typeof(Invocation), nameof(Invocation.Run));
        var il = FrameScope.Override(layer, run);
        LoadResultPlace(il);
        LoadArguments(il, next);
        il.Call(_scope.Inside(next));
        StoreResult(il);
        il.Return();
        return layer == _type ? _constructor : _scope.Derive(layer, _constructor);
    }

    private void LoadResultPlace(Emitter il)
    {
        if (_shape.Result is { Storage: Storage.Copy })
        {
            il.This();
        }
        else if (_shape.Result is not null)
        {
            _shape.Address(il, _shape.Result);
        }
    }

    private void LoadArguments(Emitter il, MethodDefinition next)
    {
        if (next.HasThis)
        {
            il.This().Op(OpCodes.Ldfld, Importer.Target);
        }

        foreach (var argument in _shape.Arguments)
        {
            switch (argument.Storage)
            {
                case Storage.Copy:
                    il.This().Op(OpCodes.Ldfld, _shape.Own(argument.Field));
                    break;
                case Storage.Stack:
                    _shape.Address(il, argument).Op(OpCodes.Ldobj, _scope.Inside(argument.Type));
                    break;
                default:
                    _shape.Address(il, argument);
                    break;
            }
        }
    }

    private void StoreResult(Emitter il)
    {
        var result = _shape.Result;
        switch (result?.Storage)
        {
            case Storage.Copy:
                il.Op(OpCodes.Stfld, _shape.Own(result.Field));
                break;
            case Storage.Stack:
                il.Op(OpCodes.Stobj, _scope.Inside(result.Type));
                break;
            case Storage.Reference:
                il.Op(OpCodes.Stfld, AdviceEntry.ReturnedValue(Importer));
                break;
        }
    }

    /// <summary>Writes <c>override MethodInfo Method => method ??= MethodOf(Add, Cart);</c>.</summary>
    private void AddMethodProperty()
    {
        var methodOf = Importer.Method(typeof(Invocation), nameof(Invocation.MethodOf));
        _type.Fields.Add(
            new FieldDefinition("method", FieldAttributes.Private | FieldAttributes.Static, methodOf.ReturnType)
        );
        var known = Generics.On(_scope.Self(_type), _type.Fields[^1]);

        var il = Override(typeof(Call), "get_" + nameof(Call.Method));
        var done = Emitter.Label();
        il.Op(OpCodes.Ldsfld, known).Op(OpCodes.Dup).Op(OpCodes.Brtrue, done).Op(OpCodes.Pop);
        il.Op(OpCodes.Ldtoken, _scope.Inside(_scope.Method)).Op(OpCodes.Ldtoken, _scope.Woven.Self).Call(methodOf);
        il.Op(OpCodes.Dup).Op(OpCodes.Stsfld, known);
        il.Mark(done).Return();
    }

    private void AddContextProperty()
    {
        var woven = _scope.Woven;
        var il = Override(typeof(Call), "get_" + nameof(Call.InstanceContext));
        if (_scope.Method.HasThis && woven.Context is not null)
        {
            il.This().Op(OpCodes.Ldfld, Importer.Target).Call(woven.Own(woven.Context));
        }
        else
        {
            il.Op(OpCodes.Ldsfld, woven.Slots.Runtime).TypeOf(woven.Self, Importer);
            il.Call(Importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.DefaultContext)));
        }

        il.Return();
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
        Override(typeof(Invocation), nameof(Invocation.Proceed))
            .This()
            .Call(Importer.Method(typeof(Invocation), nameof(Invocation.ProceedHolding)))
            .Return();
    }

    private Emitter Override(Type owner, string name) => FrameScope.Override(_type, Importer.Method(owner, name));
}
