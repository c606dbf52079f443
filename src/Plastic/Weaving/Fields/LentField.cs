using Mono.Cecil.Cil;
using Plastic.Reading.Addresses;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Fields;

/// <summary>
/// Lends a field for the length of a call that may also reach it another way.
/// <code>
/// copy = owner.$get__name();
/// loan.Begin(owner, "Model._name", ref copy, ref known, &amp;$read__name, &amp;$write__name);
/// try { Set(ref copy, value); loan.Complete(false); } finally { loan.End(); }
/// </code>
/// </summary>
internal sealed class LentField(Emitter il, FieldArguments field, Importer importer)
{
    private readonly VariableDefinition _loan = il.Local(importer.Type(typeof(Loan)));
    private readonly VariableDefinition _known = il.Local(field.Type);

    public void Begin()
    {
        var done = Emitter.Label();
        field.SkipIfOther(done);
        field.Load();

        il.Op(OpCodes.Ldloca, _loan);
        field.PushOwner();
        il.Op(OpCodes.Ldstr, FieldAccessors.LoanKey(field.Field));
        field.PushAddress();
        il.Op(OpCodes.Ldloca, _known);
        il.Op(OpCodes.Ldftn, FieldAccessors.StaticReader(field.Field));
        il.Op(OpCodes.Ldftn, FieldAccessors.StaticWriter(field.Field));
        il.Call(importer.Method(typeof(Loan), nameof(Loan.Begin), field.Type));
        il.Mark(done);
    }

    public void Complete()
    {
        var wasAssigned = field.Use.WriteBack == WriteBack.Always;
        il.Op(OpCodes.Ldloca, _loan)
            .Int(wasAssigned ? 1 : 0)
            .Call(importer.Method(typeof(Loan), nameof(Loan.Complete)));
    }

    public void End() => il.Op(OpCodes.Ldloca, _loan).Call(importer.Method(typeof(Loan), nameof(Loan.End)));
}
