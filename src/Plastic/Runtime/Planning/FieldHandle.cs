using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Reaches a field's storage, or the accessors that the class's own code calls.</summary>
[System.Diagnostics.StackTraceHidden]
internal sealed class FieldHandle(Planner planner, FieldPlan plan, bool raw)
    : MemberHandle<FieldHandle.Access>(planner, plan.Owner, plan.Facts.Name, plan.Facts.IsStatic),
        IFieldHandle
{
    public object? Get(object instance)
    {
        var access = For(instance);
        return access.Reader is { } reader ? reader.Invoke(instance) : Storage(access).GetValue(instance);
    }

    public void Set(object instance, object? value)
    {
        var access = For(instance);
        value = value is Type type ? StandInType.Unwrap(type) : value;
        RequireFit(access.Type, value, "The type");
        if (access.Writer is { } writer)
        {
            writer.Invoke(instance, value);
        }
        else
        {
            Storage(access).SetValue(instance, value);
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.KeptByWeaver)]
    protected override Access Find(Type declaring)
    {
        var name = plan.Owner.WovenName(plan.Facts.StorageName);
        var storage = declaring.GetField(name, Declared);
        var reader = declaring.GetMethod(GeneratedNames.Reader(name), Declared);
        var writer = declaring.GetMethod(GeneratedNames.Writer(name), Declared);
        return new Access(
            storage?.FieldType ?? reader?.ReturnType ?? typeof(object),
            storage,
            raw || reader is null ? null : MethodInvoker.Create(reader),
            raw || writer is null ? null : MethodInvoker.Create(writer)
        );
    }

    private FieldInfo Storage(Access access) =>
        access.Storage
        ?? throw new InvalidOperationException(
            $"{Name} was removed by worker '{plan.RemovedBy}', so it has no storage."
        );

    internal sealed record Access(Type Type, FieldInfo? Storage, MethodInvoker? Reader, MethodInvoker? Writer);
}
