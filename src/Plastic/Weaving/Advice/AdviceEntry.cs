using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Writes the method that starts one layer of advice. Plain advice on copied values goes through the shape's
/// <see cref="SharedEntry"/>. The other cases need the method's own types:
/// <code>
/// var call = Slots.r1 == Spare ? Spares.Rent&lt;Call$0&gt;() : new Call$0();
/// call.SetTarget(ref this);
/// call.p0 = &amp;value;
/// try { Slots.s1.Advise(call); call.Finish(); return call.result; } finally { call.Leave(); }
/// </code>
/// </summary>
internal sealed class AdviceEntry(
    FrameScope scope,
    ClosedShape shape,
    MethodDefinition entry,
    MethodPlan plan,
    AroundAdvice advice
)
{
    private readonly Emitter _il = new(entry, scope.Shared);

    private Importer Importer => scope.Importer;

    /// <summary>The field <see cref="ReturnedReference.Value"/>.</summary>
    public static FieldReference ReturnedValue(Importer importer) =>
        new(
            nameof(ReturnedReference.Value),
            new ByReferenceType(importer.Core.Byte),
            importer.Type(typeof(ReturnedReference))
        );

    public void Write(InvocationFrame frame)
    {
        var source = new InvocationSource(scope, frame, plan, advice.Kind);
        var (slot, kind) = scope.Woven.Slots.AdviceFields(advice.Slot, AdviceType(), source.Test);
        if (advice.Kind == AdviceKind.Plain && !frame.IsScoped)
        {
            // The two ways do not join, because the JIT would then no longer know the invocation's class.
            source.PushNewUnlessSpare(_il, kind!, () => EnterShape(slot, shape.EntryForSpare));
            EnterShape(slot, shape.EntryForNew);
            return;
        }

        var call = _il.Local(source.Type);
        source.Push(_il, kind);
        _il.Store(call);
        StoreArguments(call);
        if (frame.IsScoped)
        {
            frame.AddKind(kind);
            RunInScope(call, slot);
        }
        else
        {
            RunAdvice(call, slot);
        }

        _il.Return();
    }

    private TypeReference AdviceType() =>
        Importer.Type(
            advice.Kind switch
            {
                AdviceKind.Async => typeof(IAsyncMethodAdvice),
                AdviceKind.Stream => typeof(IStreamAdvice),
                _ => typeof(IMethodAdvice),
            }
        );

    private void EnterShape(FieldDefinition slot, MethodReference sharedEntry)
    {
        _il.Op(OpCodes.Ldsfld, slot);
        if (!entry.HasThis)
        {
            _il.Op(OpCodes.Ldnull);
        }

        _il.AllArguments().Call(sharedEntry).Return();
    }

    private void StoreArguments(VariableDefinition call)
    {
        if (entry.HasThis && advice.Kind == AdviceKind.Plain)
        {
            _il.Load(call).Op(OpCodes.Ldarga_S, _il.Body.ThisParameter);
            _il.Call(Importer.Method(typeof(Invocation), nameof(Invocation.SetTarget)));
        }
        else if (entry.HasThis)
        {
            _il.Load(call).This().Op(OpCodes.Stfld, Importer.Target);
        }

        foreach (var argument in scope.Arguments)
        {
            _il.Load(call);
            LoadArgument(argument);
            _il.Op(OpCodes.Stfld, shape.FieldOf(argument));
        }
    }

    /// <summary>Pushes what the invocation keeps of an argument: its value, or a pointer to it.</summary>
    private void LoadArgument(FrameValue argument)
    {
        switch (argument.Storage)
        {
            case Storage.Copy:
                _il.Argument(argument.Index);
                break;
            case Storage.Alias:
                // The reference may be into an object, which must not move while the invocation points at it.
                var pinned = _il.Local(new PinnedType(new ByReferenceType(Importer.Core.Byte)));
                _il.Argument(argument.Index).Store(pinned).Load(pinned).Op(OpCodes.Conv_U);
                break;
            default:
                _il.Op(OpCodes.Ldarga, entry.Parameters[argument.Index]).Op(OpCodes.Conv_U);
                break;
        }
    }

    /// <summary>Runs the advice while the invocation may point at the stack, and pushes the result.</summary>
    private void RunInScope(VariableDefinition call, FieldDefinition slot)
    {
        var isPlain = advice.Kind == AdviceKind.Plain;
        var result = DeclareResult(call);
        _il.TryAlways(
            () =>
            {
                RunAdvice(call, slot);
                if (advice.Kind is AdviceKind.Async or AdviceKind.Stream)
                {
                    _il.Store(result!);
                }

                CallScoped(call, isPlain ? nameof(ScopedInvocation.Finish) : nameof(ScopedInvocation.Close));
                DefaultOutArguments(call);
                FinishResult(call, result);
            },
            () => CallScoped(call, nameof(ScopedInvocation.Leave))
        );
        if (scope.Result?.Storage == Storage.Reference)
        {
            _il.Op(OpCodes.Ldloca, result).Op(OpCodes.Ldfld, ReturnedValue(Importer));
        }
        else if (result is not null)
        {
            _il.Load(result);
        }
    }

    /// <summary>Returns the local that takes the result; null if there is none.</summary>
    private VariableDefinition? DeclareResult(VariableDefinition call)
    {
        if (scope.Result is not { } result)
        {
            return null;
        }

        var type = result.Storage == Storage.Reference ? Importer.Type(typeof(ReturnedReference)) : result.Type;
        var local = _il.Local(type);
        if (result.Storage != Storage.Copy)
        {
            _il.Load(call).Op(OpCodes.Ldloca, local).Op(OpCodes.Conv_U).Op(OpCodes.Stfld, shape.FieldOf(result));
        }

        return local;
    }

    /// <summary>Async and stream advice leave the method's result on the stack.</summary>
    private void RunAdvice(VariableDefinition call, FieldDefinition slot)
    {
        _il.Op(OpCodes.Ldsfld, slot).Load(call);
        switch (advice.Kind)
        {
            case AdviceKind.Async:
                _il.Call(AsyncRunner(scope.Result!.Type));
                break;
            case AdviceKind.Stream:
                _il.Call(StreamRunner((GenericInstanceType)scope.Result!.Type));
                break;
            case AdviceKind.Constructor:
                _il.Call(Importer.Method(typeof(ConstructorAdvice), nameof(ConstructorAdvice.Run)));
                break;
            default:
                _il.CallVirtual(Importer.Method(typeof(IMethodAdvice), nameof(IMethodAdvice.Advise)));
                break;
        }
    }

    /// <summary>The method of <see cref="StreamAdvice"/> that returns this kind of stream.</summary>
    private MethodReference StreamRunner(GenericInstanceType stream)
    {
        var isAsync = stream.Name == typeof(IAsyncEnumerable<>).Name;
        var name = isAsync ? nameof(StreamAdvice.AsyncEnumerableOf) : nameof(StreamAdvice.EnumerableOf);
        return Importer.Method(typeof(StreamAdvice), name, stream.GenericArguments[0]);
    }

    /// <summary>The method of <see cref="AsyncAdvice"/> that returns this kind of task.</summary>
    private MethodReference AsyncRunner(TypeReference task)
    {
        if (task is GenericInstanceType valued)
        {
            var name = task.IsValueType ? nameof(AsyncAdvice.ValueTaskOf) : nameof(AsyncAdvice.TaskOf);
            return Importer.Method(typeof(AsyncAdvice), name, valued.GenericArguments[0]);
        }

        return Importer.Method(
            typeof(AsyncAdvice),
            task.IsValueType ? nameof(AsyncAdvice.ValueTask) : nameof(AsyncAdvice.Task)
        );
    }

    /// <summary>Gives its default to each out argument that neither the method nor the advice has set.</summary>
    private void DefaultOutArguments(VariableDefinition call)
    {
        foreach (var argument in scope.Arguments.Where(IsOut))
        {
            var isSet = Emitter.Label();
            _il.Load(call).Int(argument.Index);
            _il.Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.IsUnset)));
            _il.Op(OpCodes.Brfalse, isSet);
            _il.Argument(argument.Index).Op(OpCodes.Initobj, argument.Type);
            _il.Mark(isSet);
        }
    }

    /// <summary>Copies the result of plain advice to its local, or checks the reference that is there already.</summary>
    private void FinishResult(VariableDefinition call, VariableDefinition? local)
    {
        if (scope.Result is { Storage: Storage.Copy } result && advice.Kind == AdviceKind.Plain)
        {
            _il.Load(call).Op(OpCodes.Ldfld, shape.FieldOf(result)).Store(local!);
        }
        else if (scope.Result?.Storage == Storage.Reference)
        {
            _il.Load(call).Op(OpCodes.Ldloca, local).Op(OpCodes.Ldfld, ReturnedValue(Importer));
            _il.Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Returned))).Op(OpCodes.Pop);
        }
    }

    private void CallScoped(VariableDefinition call, string method) =>
        _il.Load(call).Call(Importer.Method(typeof(ScopedInvocation), method));

    private bool IsOut(FrameValue argument) =>
        argument.Storage == Storage.Alias && entry.Parameters[argument.Index] is { IsOut: true, IsIn: false };
}
