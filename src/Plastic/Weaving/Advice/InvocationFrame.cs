using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>The class that knows an invocation's method. With one layer it is that layer's class; with more, it is their common base.</summary>
internal sealed class InvocationFrame
{
    private readonly FrameScope _scope;
    private readonly FrameShape _shape;
    private readonly TypeDefinition _type;
    private readonly MethodDefinition _constructor;

    public InvocationFrame(FrameScope scope, FrameShape shape, MethodPlan plan)
    {
        (_scope, _shape) = (scope, shape);
        _type = scope.AddClass(plan.Advice.Count == 1 ? TypeAttributes.Sealed : TypeAttributes.Abstract);
        _constructor = scope.Derive(_type, shape.Constructor);

        var woven = scope.Woven;
        Override(typeof(Call), "get_" + nameof(Call.Method))
            .Op(OpCodes.Ldtoken, scope.Inside(scope.Method))
            .Op(OpCodes.Ldtoken, woven.Self)
            .Call(Importer.Method(typeof(Invocation), nameof(Invocation.MethodOf)))
            .Return();
        var il = Override(typeof(Call), "get_" + nameof(Call.InstanceContext));
        (
            scope.Method.HasThis && woven.Context is not null
                ? il.This().Op(OpCodes.Ldfld, Importer.Target).Call(woven.Own(woven.Context))
                : il.Op(OpCodes.Ldsfld, woven.Slots.Runtime)
                    .TypeOf(woven.Self, Importer)
                    .Call(Importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.DefaultContext)))
        ).Return();
        if (plan.Facts.Throws.Length > 0)
        {
            AddDeclares(plan);
        }
    }

    private Importer Importer => _scope.Importer;

    /// <summary>Adds the class of the layer that calls <paramref name="next"/>, and returns its constructor.</summary>
    public MethodDefinition AddLayer(MethodDefinition next)
    {
        var layer = _type.IsSealed ? _type : _scope.AddClass(TypeAttributes.Sealed);
        var il = FrameScope.Override(
            layer,
            _shape.IsScoped
                ? Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.RunInScope))
                : Importer.Method(typeof(Invocation), nameof(Invocation.Run))
        );
        var result = _shape.Result;
        _ =
            result is null ? il
            : result.Storage == Storage.Copy ? il.This()
            : _shape.Address(il, result);
        if (next.HasThis)
        {
            il.This().Op(OpCodes.Ldfld, Importer.Target);
        }

        foreach (var argument in _shape.Arguments)
        {
            _ = argument.Storage switch
            {
                Storage.Copy => il.This().Op(OpCodes.Ldfld, _shape.Own(argument.Field)),
                Storage.Stack => _shape.Address(il, argument).Op(OpCodes.Ldobj, _scope.Inside(argument.Type)),
                _ => _shape.Address(il, argument),
            };
        }

        il.Call(_scope.Inside(next));
        (
            result?.Storage switch
            {
                null => il,
                Storage.Copy => il.Op(OpCodes.Stfld, _shape.Own(result.Field)),
                Storage.Stack => il.Op(OpCodes.Stobj, _scope.Inside(result.Type)),
                _ => il.Op(OpCodes.Stfld, AdviceEntry.ReturnedValue(Importer)),
            }
        ).Return();
        return layer == _type ? _constructor : _scope.Derive(layer, _constructor);
    }

    private Emitter Override(Type owner, string name) => FrameScope.Override(_type, Importer.Method(owner, name));

    private void AddDeclares(MethodPlan plan)
    {
        var il = Override(typeof(Invocation), nameof(Invocation.Declares)).Int(0);
        Array.ForEach(plan.Facts.Throws, type =>
            il.Argument(0)
                .Op(OpCodes.Isinst, _scope.Inside(Importer.Type(type)))
                .Op(OpCodes.Ldnull)
                .Op(OpCodes.Cgt_Un)
                .Op(OpCodes.Or)
        );
        il.Return();
        Override(typeof(Invocation), nameof(Invocation.Proceed))
            .This()
            .Call(Importer.Method(typeof(Invocation), nameof(Invocation.ProceedHolding)))
            .Return();
    }
}
