using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>Writes the method that starts one layer: it fills an invocation, runs the advice, and returns the result.</summary>
internal static class AdviceEntry
{
    public static FieldReference ReturnedValue(Importer importer) =>
        new(
            nameof(ReturnedReference.Value),
            new ByReferenceType(importer.Core.Byte),
            importer.Type(typeof(ReturnedReference))
        );

    public static void Write(
        FrameScope scope,
        FrameShape frame,
        MethodDefinition entry,
        MethodDefinition constructor,
        AroundAdvice advice
    )
    {
        var (woven, importer) = (scope.Woven, scope.Importer);
        var il = new Emitter(entry);
        var (layer, owner) = (scope.Outside(constructor.DeclaringType), scope.Outside(frame.Type));
        var call = il.Local(layer);
        il.Op(OpCodes.Newobj, Generics.On(layer, constructor)).Store(call);
        if (entry.HasThis)
        {
            il.Load(call).This().Op(OpCodes.Stfld, importer.Target);
        }

        frame.Arguments.ForEach(argument =>
            Pass(il.Load(call), entry, argument, importer).Op(OpCodes.Stfld, Generics.On(owner, argument.Field))
        );
        var result = frame.Result;
        var local =
            result is null || (result.Storage == Storage.Copy && !advice.IsAsync)
                ? null
                : il.Local(
                    result.Storage == Storage.Reference ? importer.Type(typeof(ReturnedReference)) : result.Type
                );
        if (result is { Storage: not Storage.Copy })
        {
            il.Load(call)
                .Op(OpCodes.Ldloca, local)
                .Op(OpCodes.Conv_U)
                .Op(OpCodes.Stfld, Generics.On(owner, result.Field));
        }

        void Advise()
        {
            il.Op(
                    OpCodes.Ldsfld,
                    woven.Slots.Field(
                        advice.Slot,
                        importer.Type(advice.IsAsync ? typeof(IAsyncMethodAdvice) : typeof(IMethodAdvice))
                    )
                )
                .Load(call);
            _ = advice.IsAsync
                ? il.Call(Runner(result!.Type, importer)).Store(local!)
                : il.CallVirtual(importer.Method(typeof(IMethodAdvice), nameof(IMethodAdvice.Advise)))
                    .Load(call)
                    .Call(importer.Method(typeof(Call), nameof(Call.Rethrow)));
        }

        if (frame.IsScoped)
        {
            il.TryFinally(Advise, () =>
                il.Load(call).Call(importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Close)))
            );
            DefaultOutArguments(il, entry, frame, call, importer);
        }
        else
        {
            Advise();
        }

        (
            result is null ? il
            : local is null ? il.Load(call).Op(OpCodes.Ldfld, Generics.On(owner, result.Field))
            : result.Storage != Storage.Reference ? il.Load(local)
            : il.Load(call)
                .Op(OpCodes.Ldloca, local)
                .Op(OpCodes.Ldfld, ReturnedValue(importer))
                .Call(importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Returned)))
        ).Return();
    }

    private static Emitter Pass(Emitter il, MethodDefinition entry, FrameValue argument, Importer importer)
    {
        if (argument.Storage != Storage.Alias)
        {
            return argument.Storage == Storage.Copy
                ? il.Argument(argument.Index)
                : il.Op(OpCodes.Ldarga, entry.Parameters[argument.Index]).Op(OpCodes.Conv_U);
        }

        // The reference may be into an object, which must not move while the invocation points at it.
        var pinned = il.Local(new PinnedType(new ByReferenceType(importer.Core.Byte)));
        return il.Argument(argument.Index).Store(pinned).Load(pinned).Op(OpCodes.Conv_U);
    }

    private static void DefaultOutArguments(
        Emitter il,
        MethodDefinition entry,
        FrameShape frame,
        VariableDefinition call,
        Importer importer
    )
    {
        foreach (
            var argument in frame.Arguments.Where(argument =>
                argument.Storage == Storage.Alias && entry.Parameters[argument.Index] is { IsOut: true, IsIn: false }
            )
        )
        {
            var set = Emitter.Label();
            il.Load(call)
                .Int(argument.Index)
                .Call(importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.IsUnset)))
                .Op(OpCodes.Brfalse, set)
                .Argument(argument.Index)
                .Op(OpCodes.Initobj, argument.Type)
                .Mark(set);
        }
    }

    private static MethodReference Runner(TypeReference task, Importer importer) =>
        task is GenericInstanceType valued
            ? importer.Method(
                typeof(AsyncAdvice),
                task.IsValueType ? nameof(AsyncAdvice.ValueTaskOf) : nameof(AsyncAdvice.TaskOf),
                valued.GenericArguments[0]
            )
            : importer.Method(
                typeof(AsyncAdvice),
                task.IsValueType ? nameof(AsyncAdvice.ValueTask) : nameof(AsyncAdvice.Task)
            );
}
