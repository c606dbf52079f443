using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;
using WriteKind = Plastic.Reading.Addresses.WriteBack;

namespace Plastic.Weaving.Fields;

/// <summary>
/// Reads a field before a call that cannot reach it another way, and writes it back afterwards. A copy that the call
/// left alone is not written, so that it undoes no other thread's write.
/// </summary>
internal sealed class CopiedField(Emitter il, FieldArguments field, Importer importer)
{
    // The value that the field is known to have, once there is one that needs no writing.
    private readonly VariableDefinition _known = il.Local(field.Type);
    private readonly VariableDefinition _isKnown = il.Local(importer.Core.Boolean);

    public void Load()
    {
        var done = Emitter.Label();
        field.SkipIfOther(done);
        field.Load();
        if (field.Use.WriteBack is WriteKind.IfChanged or WriteKind.Likely)
        {
            Remember();
        }

        il.Mark(done);
    }

    /// <summary>Writes <c>if (!isKnown || Values.Differs(ref known, ref copy)) owner.$set__count(copy);</c>.</summary>
    public void WriteBack()
    {
        if (field.Use.WriteBack == WriteKind.Never)
        {
            return;
        }

        var write = Emitter.Label();
        var done = Emitter.Label();
        field.SkipIfOther(done);
        il.Load(_isKnown).Op(OpCodes.Brfalse, write);
        il.Op(OpCodes.Ldloca, _known);
        field.PushAddress();
        il.Call(importer.Method(typeof(Values), nameof(Values.Differs), field.Type)).Op(OpCodes.Brfalse, done);

        il.Mark(write);
        field.PushOwner();
        field.PushValue();
        il.CallVirtual(FieldAccessors.Writer(field.Field));
        Remember();
        il.Mark(done);
    }

    private void Remember()
    {
        field.PushValue();
        il.Store(_known).Int(1).Store(_isKnown);
    }
}
