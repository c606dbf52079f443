using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Fields;

/// <summary>
/// The two methods that stand in for an intercepted field. A direction that is not replaced reaches the storage.
/// <code>
/// int $get__count() => Slots.s1.Get(this, $Context());
/// void $set__count(int value) => Slots.s1.Set(this, $Context(), value);
/// </code>
/// The accessors of a field that is ever lent also keep its <see cref="Loan"/>s up to date.
/// </summary>
internal sealed class FieldAccessors(WovenClass woven, FieldPlan plan, TransformationOptions options, bool isLent)
{
    private readonly FieldDefinition _field = woven.Fields[plan];

    private TypeReference Type => _field.FieldType.Bare();

    private Importer Importer => woven.Importer;

    private bool WritesBehind =>
        (options & TransformationOptions.FieldWriteBehind) != 0 && plan.Conduit is not null && plan.RemovedBy is null;

    /// <summary>The reader, for code that has a reference to the field.</summary>
    public static MethodReference Reader(FieldReference field) =>
        Importer.PreferDefinition(
            Members.Reference(
                field.DeclaringType,
                GeneratedNames.Reader(field.Name),
                hasThis: true,
                field.FieldType.Bare()
            )
        );

    public static MethodReference Writer(FieldReference field) =>
        Importer.PreferDefinition(
            Members.Reference(
                field.DeclaringType,
                GeneratedNames.Writer(field.Name),
                hasThis: true,
                field.Module.TypeSystem.Void,
                field.FieldType.Bare()
            )
        );

    /// <summary>The reader as a static method that takes any object, which a loan can call through a pointer.</summary>
    public static MethodReference StaticReader(FieldReference field) =>
        Static(field, GeneratedNames.StaticReader(field.Name), field.FieldType.Bare(), field.Module.TypeSystem.Object);

    public static MethodReference StaticWriter(FieldReference field)
    {
        var core = field.Module.TypeSystem;
        return Static(field, GeneratedNames.StaticWriter(field.Name), core.Void, core.Object, field.FieldType.Bare());
    }

    /// <summary>Tells a field from every other of the same instance.</summary>
    public static string LoanKey(FieldReference field) =>
        $"{field.DeclaringType.GetElementType().FullName}.{field.Name}";

    public void Add()
    {
        if (plan.ReplacesReads || plan.RemovedBy is null)
        {
            Read(AsAccessor(woven.AddMethod(GeneratedNames.Reader(_field.Name), Type)));
        }

        if (plan.ReplacesWrites || plan.RemovedBy is null)
        {
            Write(AsAccessor(woven.AddMethod(GeneratedNames.Writer(_field.Name), Importer.Core.Void, Type)));
        }

        if (isLent)
        {
            AddStaticAccessors();
        }
    }

    private static MethodReference Static(
        FieldReference field,
        string name,
        TypeReference returnType,
        params ReadOnlySpan<TypeReference> parameters
    ) =>
        Importer.PreferDefinition(Members.Reference(field.DeclaringType, name, hasThis: false, returnType, parameters));

    private void AddStaticAccessors()
    {
        var field = woven.Own(_field);
        var core = Importer.Core;
        var reader = woven.AddStaticMethod(GeneratedNames.StaticReader(_field.Name), Type, core.Object);
        var writer = woven.AddStaticMethod(GeneratedNames.StaticWriter(_field.Name), core.Void, core.Object, Type);
        AsAccessor(reader).Argument(0).Op(OpCodes.Castclass, woven.Self).Call(Reader(field)).Return();
        AsAccessor(writer).Argument(0).Op(OpCodes.Castclass, woven.Self).Argument(1).Call(Writer(field)).Return();
    }

    private void TellLoans(Emitter il, string step, params IEnumerable<TypeReference> typeArguments)
    {
        if (isLent)
        {
            il.This().Op(OpCodes.Ldstr, LoanKey(_field));
            il.Call(Generics.Instantiate(Importer.Method(typeof(Loan), step), typeArguments));
        }
    }

    /// <summary>Marks a new method as an accessor, and starts its body.</summary>
    private Emitter AsAccessor(MethodDefinition method)
    {
        method.IsAssembly = true;
        method.AggressiveInlining = true;
        if (TrimmingMarks.IsAnnotated(_field))
        {
            // The accessor stands for the field, so the trimmer checks the user's code as before.
            var isWriter = method.ReturnType.IsVoid();
            TrimmingMarks.CopyAnnotation(_field, isWriter ? method.Parameters[^1] : method.MethodReturnType);
            TrimmingMarks.Suppress(method, Importer, "IL2073");
        }

        return new Emitter(method);
    }

    private void Read(Emitter il)
    {
        TellLoans(il, nameof(Loan.BeforeAccess));
        if (plan.Conduit is { } conduit)
        {
            LoadConduitArguments(il);
            CallConduit(il, nameof(IFieldConduit<>.Get));
            if (!conduit.IsTyped)
            {
                il.Op(OpCodes.Ldstr, plan.Ref.ToString())
                    .Call(Importer.Method(typeof(Values), nameof(Values.ForField), Type));
            }
        }
        else if (plan.Reader?.Method is { } reader)
        {
            il.This().CallVirtual(Importer.Method(reader));
        }
        else
        {
            Raw(il.This(), OpCodes.Ldfld);
        }

        if (WritesBehind)
        {
            var value = il.Local(Type);
            Raw(il.Store(value).This().Load(value), OpCodes.Stfld).Load(value);
        }

        TellLoans(il, nameof(Loan.AfterRead), Type);
        il.Return();
    }

    private void Write(Emitter il)
    {
        TellLoans(il, nameof(Loan.BeforeAccess));
        if (plan.Conduit is { } conduit)
        {
            LoadConduitArguments(il);
            il.Argument(0);
            if (!conduit.IsTyped)
            {
                il.Op(OpCodes.Box, Type);
            }

            CallConduit(il, nameof(IFieldConduit<>.Set));
        }
        else if (plan.Writer?.Method is { } writer)
        {
            il.This()
                .Argument(0)
                .CallVirtual(Importer.Method(writer))
                .Op(writer.ReturnType.IsVoid ? OpCodes.Nop : OpCodes.Pop);
        }
        else if (plan.IsReadOnly)
        {
            il.Op(OpCodes.Ldstr, plan.Ref.ToString())
                .Call(Importer.Method(typeof(Values), nameof(Values.ReadOnly)))
                .Op(OpCodes.Throw);
            return;
        }

        if (WritesBehind || !plan.ReplacesWrites)
        {
            Raw(il.This().Argument(0), OpCodes.Stfld);
        }

        TellLoans(il, nameof(Loan.AfterWrite));
        il.Return();
    }

    /// <summary>Pushes the conduit, the instance and its context.</summary>
    private void LoadConduitArguments(Emitter il)
    {
        // The context comes first: for an object that no constructor made, asking for it computes the conduit.
        var context = il.Local(woven.Context!.ReturnType);
        il.This().Call(woven.Own(woven.Context)).Store(context);
        if (plan.Conduit!.IsComputed)
        {
            woven.ComputedConduits[plan].Load(il);
        }
        else
        {
            il.Op(OpCodes.Ldsfld, woven.Slots.Field(plan.Conduit.Slot, InstanceStatePass.ConduitType(woven, plan)));
        }

        il.This().Load(context);
    }

    private void CallConduit(Emitter il, string name)
    {
        var conduitType = InstanceStatePass.ConduitType(woven, plan);
        il.CallVirtual(Generics.On(conduitType, Importer.Method(typeof(IFieldConduit<>), name)));
    }

    private Emitter Raw(Emitter il, OpCode access) => woven.AccessStorage(il, access, _field);
}
