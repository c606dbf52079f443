using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>Reaches a field's storage, or the accessors that the class's own code calls.</summary>
[System.Diagnostics.StackTraceHidden]
internal sealed class FieldHandle(Planner planner, FieldPlan plan, bool raw)
    : MemberHandle<FieldHandle.Access>(planner, plan.Owner, plan.Facts.Name, plan.Facts.IsStatic),
        IFieldHandle
{
    /// <summary>The generated code of the first class that the handle was used on.</summary>
    private GeneratedFieldHandle? _first;

    public object? Get(object instance) =>
        _first is { } first && first.TryGet(instance, out var value) ? value : FindAndGet(instance);

    public void Set(object instance, object? value)
    {
        if (_first is not { } first || !first.TrySet(instance, value))
        {
            FindAndSet(instance, value);
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.KeptByWeaver)]
    protected override Access Find(Type declaring)
    {
        var name = plan.Owner.WovenName(plan.Facts.StorageName);
        var storage = declaring.GetField(name, ReflectedTypes.AllDeclared);
        var reader = declaring.GetMethod(GeneratedNames.Reader(name), ReflectedTypes.AllDeclared);
        var writer = declaring.GetMethod(GeneratedNames.Writer(name), ReflectedTypes.AllDeclared);
        var reachesStorage = raw || (reader is null && writer is null);
        var factory = reachesStorage ? GeneratedNames.StorageHandle(name) : GeneratedNames.AccessorHandle(name);
        var generated = (GeneratedFieldHandle?)FindGenerated(declaring, factory);
        if (MayKeep(generated))
        {
            _first ??= generated;
        }

        return new Access(
            generated,
            storage?.FieldType ?? reader?.ReturnType ?? typeof(object),
            storage,
            raw || reader is null ? null : MethodInvoker.Create(reader),
            raw || writer is null ? null : MethodInvoker.Create(writer)
        );
    }

    private object? FindAndGet(object instance)
    {
        var access = For(instance);
        if (access.Generated is { } generated && generated.TryGet(instance, out var value))
        {
            return value;
        }

        return access.Reader is { } reader ? reader.Invoke(instance) : Storage(access).GetValue(instance);
    }

    private void FindAndSet(object instance, object? value)
    {
        var access = For(instance);
        value = value is Type type ? StandInType.Unwrap(type) : value;
        if (access.Generated is { } generated && generated.TrySet(instance, value))
        {
            return;
        }

        if (!Values.Fits(access.Type, value))
        {
            throw Misfit(access.Type, value, "The type");
        }

        if (access.Writer is { } writer)
        {
            writer.Invoke(instance, value);
        }
        else
        {
            Storage(access).SetValue(instance, value);
        }
    }

    private FieldInfo Storage(Access access) =>
        access.Storage
        ?? throw new InvalidOperationException(
            $"{Name} was removed by worker '{plan.RemovedBy}', so it has no storage."
        );

    internal sealed record Access(
        GeneratedFieldHandle? Generated,
        Type Type,
        FieldInfo? Storage,
        MethodInvoker? Reader,
        MethodInvoker? Writer
    );
}
