using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading.Addresses;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Fields;

/// <summary>
/// The two arguments that a <see cref="WriteBackCall"/> takes for a field: the instance, and the copy's address.
/// </summary>
internal sealed class FieldArguments(Emitter il, FieldCopy copy, int first)
{
    public FieldReference Field => copy.Field;

    public AddressUse Use => copy.Use;

    public TypeReference Type => copy.Value.VariableType;

    public void PushOwner() => il.Argument(first);

    public void PushAddress() => il.Argument(first + 1);

    public void PushValue() => il.Argument(first + 1).Op(OpCodes.Ldobj, Type);

    /// <summary>Writes <c>copy = owner.$get__count();</c>, unless the copy is up to date.</summary>
    public void Load()
    {
        if (Use.Loads)
        {
            PushAddress();
            PushOwner();
            il.CallVirtual(FieldAccessors.Reader(Field)).Op(OpCodes.Stobj, Type);
        }
    }

    /// <summary>Jumps if the call, which may be given one of several addresses, was given another.</summary>
    public void SkipIfOther(Instruction target)
    {
        if (Use.MixedArgument >= 0)
        {
            il.Argument(Use.MixedArgument);
            PushAddress();
            il.Op(OpCodes.Bne_Un, target);
        }
    }
}
