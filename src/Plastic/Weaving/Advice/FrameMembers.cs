using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>The overrides that tell the runtime about an invocation's method and values.</summary>
internal sealed class FrameMembers(WovenClass woven, InvocationFrame frame)
{
    private readonly List<FrameValue> _values = frame.Result is null ? frame.Arguments : [frame.Result, .. frame.Arguments];

    private Importer Importer => woven.Importer;

    public void Add(MethodPlan plan, MethodDefinition method)
    {
        Override(typeof(Call), "get_" + nameof(Call.Method))
            .Op(OpCodes.Ldtoken, frame.Inside(method)).Op(OpCodes.Ldtoken, woven.Self).Call(Importer.Method(typeof(Invocation), nameof(Invocation.MethodOf))).Return();

        var il = Override(typeof(Call), "get_" + nameof(Call.InstanceContext));
        (method.HasThis && woven.Context is not null
            ? il.This().Op(OpCodes.Ldfld, Importer.Target).Call(woven.Own(woven.Context))
            : il.Op(OpCodes.Ldsfld, woven.Slots.Runtime).TypeOf(woven.Self, Importer).Call(Importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.DefaultContext)))).Return();

        AddLocate();
        AddStore();
        if (plan.Facts.Throws.Length > 0)
        {
            AddDeclares(plan);
        }

        if (frame.IsScoped)
        {
            AddScope();
        }
    }

    private static bool IsPointer(FrameValue value) => value.Type.IsPointer || value.Type.IsFunctionPointer;

    private Emitter Override(Type owner, string name) => InvocationFrame.Override(frame.Type, Importer.Method(owner, name));

    /// <summary>Runs the code for the value whose index is the first argument, and goes on if there is none.</summary>
    private static void Select(Emitter il, IEnumerable<FrameValue> values, Action<FrameValue> emit)
    {
        foreach (var value in values)
        {
            var next = Emitter.Label();
            il.Argument(0).Int(value.Index).Op(OpCodes.Bne_Un, next);
            emit(value);
            il.Op(OpCodes.Ret).Mark(next);
        }
    }

    private void AddLocate()
    {
        if (_values.Count == 0)
        {
            return;
        }

        var il = Override(typeof(Call), nameof(Call.Locate));
        Select(il, _values, value =>
        {
            il.Argument(2).TypeOf(IsPointer(value) ? new PointerType(Importer.Core.Void) : frame.Inside(value.Type), Importer).Op(OpCodes.Stind_Ref);
            if (value.UsesSpare is { } usesSpare)
            {
                il.This().This().Op(OpCodes.Ldfld, frame.Own(usesSpare)).Argument(1).Op(OpCodes.Or).Op(OpCodes.Stfld, frame.Own(usesSpare));
            }

            _ = value.Storage == Storage.Reference
                ? il.This().This().Op(OpCodes.Ldfld, frame.Own(value.Field)).Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Through)))
                : frame.Address(il, value);
        });
        il.Argument(2).Op(OpCodes.Ldnull).Op(OpCodes.Stind_Ref).Op(OpCodes.Ldc_I4_0).Op(OpCodes.Conv_U).Return();
    }

    private void AddStore()
    {
        var unboxed = _values.FindAll(value => value.Storage != Storage.Reference && (value.Type.IsGenericParameter || (value.Type.IsValueType && !value.Type.IsStackOnly())));
        if (unboxed.Count == 0)
        {
            return;
        }

        var il = Override(typeof(Call), nameof(Call.Store));
        Select(il, unboxed, value =>
        {
            if (value.UsesSpare is { } usesSpare)
            {
                il.This().Int(1).Op(OpCodes.Stfld, frame.Own(usesSpare));
            }

            frame.Address(il, value).Argument(1).Op(OpCodes.Unbox_Any, frame.Inside(value.Type)).Op(OpCodes.Stobj, frame.Inside(value.Type));
        });
        il.Return();
    }

    private void AddDeclares(MethodPlan plan)
    {
        var il = Override(typeof(Invocation), nameof(Invocation.Declares)).Int(0);
        Array.ForEach(plan.Facts.Throws, type => il.Argument(0).Op(OpCodes.Isinst, frame.Inside(Importer.Type(type))).Op(OpCodes.Ldnull).Op(OpCodes.Cgt_Un).Op(OpCodes.Or));
        il.Return();
        Override(typeof(Invocation), nameof(Invocation.Proceed)).This().Call(Importer.Method(typeof(Invocation), nameof(Invocation.ProceedHolding))).Return();
    }

    private void AddScope()
    {
        var il = Override(typeof(ScopedInvocation), nameof(ScopedInvocation.IsScoped));
        Select(il, _values.Where(value => value.Storage != Storage.Copy), _ => il.Int(1));
        il.Int(0).Return();
        if (frame.Result?.Storage == Storage.Reference)
        {
            Override(typeof(ScopedInvocation), "get_" + nameof(ScopedInvocation.ReturnsReference)).Int(1).Return();
        }
    }
}
