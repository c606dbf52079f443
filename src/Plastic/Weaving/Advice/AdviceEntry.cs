using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Writes the method that starts one layer of advice.
/// <code>
/// var call = new Add$0 { Target = this, p0 = a, p1 = b };
/// Slots.s1.Advise(call);
/// call.Rethrow();
/// return call.result;
/// </code>
/// </summary>
internal sealed class AdviceEntry(FrameScope scope, FrameShape shape, MethodDefinition entry, AroundAdvice advice)
{
    private readonly Emitter _il = new(entry);

    private Importer Importer => scope.Importer;

    /// <summary>The field <see cref="ReturnedReference.Value"/>.</summary>
    public static FieldReference ReturnedValue(Importer importer) =>
        new(
            nameof(ReturnedReference.Value),
            new ByReferenceType(importer.Core.Byte),
            importer.Type(typeof(ReturnedReference))
        );

    /// <param name="constructor">The constructor of the layer's invocation class.</param>
    public void Write(MethodDefinition constructor)
    {
        var call = CreateInvocation(constructor);
        var result = DeclareResult(call);
        if (shape.IsScoped)
        {
            _il.TryFinally(() => RunAdvice(call, result), () => CallScoped(call, nameof(ScopedInvocation.Close)));
            DefaultOutArguments(call);
        }
        else
        {
            RunAdvice(call, result);
        }

        LoadResult(call, result);
        _il.Return();
    }

    private VariableDefinition CreateInvocation(MethodDefinition constructor)
    {
        var layer = scope.Outside(constructor.DeclaringType);
        var call = _il.Local(layer);
        _il.Op(OpCodes.Newobj, Generics.On(layer, constructor)).Store(call);
        if (entry.HasThis)
        {
            _il.Load(call).This().Op(OpCodes.Stfld, Importer.Target);
        }

        foreach (var argument in shape.Arguments)
        {
            _il.Load(call);
            LoadArgument(argument);
            _il.Op(OpCodes.Stfld, FieldOf(argument));
        }

        return call;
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

    /// <summary>Returns the local that takes the result; null if there is none, or the invocation holds it.</summary>
    private VariableDefinition? DeclareResult(VariableDefinition call)
    {
        if (shape.Result is not { } result)
        {
            return null;
        }

        if (result.Storage == Storage.Copy)
        {
            return advice.Kind == AdviceKind.Plain ? null : _il.Local(result.Type);
        }

        var type = result.Storage == Storage.Reference ? Importer.Type(typeof(ReturnedReference)) : result.Type;
        var local = _il.Local(type);
        _il.Load(call).Op(OpCodes.Ldloca, local).Op(OpCodes.Conv_U).Op(OpCodes.Stfld, FieldOf(result));
        return local;
    }

    private void RunAdvice(VariableDefinition call, VariableDefinition? result)
    {
        var adviceType = advice.Kind switch
        {
            AdviceKind.Async => typeof(IAsyncMethodAdvice),
            AdviceKind.Stream => typeof(IStreamAdvice),
            _ => typeof(IMethodAdvice),
        };
        _il.Op(OpCodes.Ldsfld, scope.Woven.Slots.Field(advice.Slot, Importer.Type(adviceType))).Load(call);
        switch (advice.Kind)
        {
            case AdviceKind.Async:
                _il.Call(AsyncRunner(shape.Result!.Type)).Store(result!);
                break;
            case AdviceKind.Stream:
                _il.Call(StreamRunner((GenericInstanceType)shape.Result!.Type)).Store(result!);
                break;
            case AdviceKind.Constructor:
                _il.Call(Importer.Method(typeof(ConstructorAdvice), nameof(ConstructorAdvice.Run)));
                break;
            default:
                _il.CallVirtual(Importer.Method(typeof(IMethodAdvice), nameof(IMethodAdvice.Advise)));
                _il.Load(call).Call(Importer.Method(typeof(Call), nameof(Call.Rethrow)));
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
        foreach (var argument in shape.Arguments.Where(IsOut))
        {
            var isSet = Emitter.Label();
            _il.Load(call).Int(argument.Index);
            _il.Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.IsUnset)));
            _il.Op(OpCodes.Brfalse, isSet);
            _il.Argument(argument.Index).Op(OpCodes.Initobj, argument.Type);
            _il.Mark(isSet);
        }
    }

    private void LoadResult(VariableDefinition call, VariableDefinition? local)
    {
        if (shape.Result is not { } result)
        {
            return;
        }

        if (local is null)
        {
            _il.Load(call).Op(OpCodes.Ldfld, FieldOf(result));
        }
        else if (result.Storage == Storage.Reference)
        {
            _il.Load(call).Op(OpCodes.Ldloca, local).Op(OpCodes.Ldfld, ReturnedValue(Importer));
            _il.Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Returned)));
        }
        else
        {
            _il.Load(local);
        }
    }

    private void CallScoped(VariableDefinition call, string method) =>
        _il.Load(call).Call(Importer.Method(typeof(ScopedInvocation), method));

    private bool IsOut(FrameValue argument) =>
        argument.Storage == Storage.Alias && entry.Parameters[argument.Index] is { IsOut: true, IsIn: false };

    private FieldReference FieldOf(FrameValue value) => Generics.On(scope.Outside(shape.Type), value.Field);
}
