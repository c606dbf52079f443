using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Handles;

/// <summary>Writes the <see cref="GeneratedFieldHandle"/>s of a field.</summary>
internal sealed class FieldHandleCode(WovenClass woven) : HandleCode(woven)
{
    public void Add(FieldPlan plan)
    {
        var name = plan.Facts.StorageName;
        var storage = Woven.Type.Fields.FirstOrDefault(field => field.Name == name);
        var reader = FindMethod(GeneratedNames.Reader(name));
        var writer = FindMethod(GeneratedNames.Writer(name));
        var hasAccessors = reader is not null || writer is not null;
        if (plan.HasHandle && hasAccessors)
        {
            var handle = AddClass(GeneratedNames.AccessorHandle(name), typeof(GeneratedFieldHandle));
            AddGet(handle, reader);
            AddSet(handle, writer);
        }

        if (storage is not null && (plan.HasRawHandle || !hasAccessors))
        {
            var handle = AddClass(GeneratedNames.StorageHandle(name), typeof(GeneratedFieldHandle));
            AddGet(handle, storage);

            // The JIT takes a static readonly field for a constant, so reflection refuses to write one.
            AddSet(handle, storage is { IsStatic: true, IsInitOnly: true } ? null : storage);
        }
    }

    private MethodDefinition? FindMethod(string name) =>
        Woven.Type.Methods.FirstOrDefault(method => method.Name == name);

    /// <summary>Overrides <c>TryGet</c> to read a field or call its reader, if there is either.</summary>
    private void AddGet(TypeDefinition handle, IMemberDefinition? source)
    {
        if (source is null)
        {
            return;
        }

        var result = new ByReferenceType(Importer.Core.Object);
        var il = Override(handle, nameof(GeneratedFieldHandle.TryGet), result);
        var decline = Emitter.Label();
        var instance = CastInstance(il, source is FieldDefinition { IsStatic: true }, decline);
        il.Argument(1);
        LoadInstance(il, instance);
        if (source is FieldDefinition field)
        {
            Woven.AccessStorage(il, field.IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, field);
            Box(il, field.FieldType);
        }
        else if (source is MethodDefinition reader)
        {
            il.Call(Woven.Own(reader));
            Box(il, reader.ReturnType);
        }

        il.Op(OpCodes.Stind_Ref);
        Finish(il, decline);
    }

    /// <summary>Overrides <c>TrySet</c> to write a field or call its writer, if there is either.</summary>
    private void AddSet(TypeDefinition handle, IMemberDefinition? target)
    {
        if (target is null)
        {
            return;
        }

        var type = (target as FieldDefinition)?.FieldType ?? ((MethodDefinition)target).Parameters[0].ParameterType;
        var il = Override(handle, nameof(GeneratedFieldHandle.TrySet), Importer.Core.Object);
        var decline = Emitter.Label();
        var instance = CastInstance(il, target is FieldDefinition { IsStatic: true }, decline);
        il.Argument(1);
        var value = Take(il, typeof(GeneratedFieldHandle), nameof(GeneratedFieldHandle.Takes), type, decline);
        LoadInstance(il, instance);
        il.Load(value);
        if (target is FieldDefinition field)
        {
            Woven.AccessStorage(il, field.IsStatic ? OpCodes.Stsfld : OpCodes.Stfld, field);
        }
        else
        {
            il.Call(Woven.Own((MethodDefinition)target));
        }

        Finish(il, decline);
    }
}
