using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>The fields in which a <see cref="FrameShape"/> keeps one value.</summary>
/// <param name="Type">The value's type, as the shape names it.</param>
/// <param name="Field">Holds the value, or a pointer to it.</param>
/// <param name="Spare">Takes the value that advice gives an <c>in</c> argument.</param>
/// <param name="UsesSpare">A flag that says whether the value is now in the spare field.</param>
internal sealed record FrameFields(
    TypeReference Type,
    FieldDefinition Field,
    FieldDefinition? Spare,
    FieldDefinition? UsesSpare
)
{
    /// <summary>Pushes the value's address, in code of the shape or a subclass.</summary>
    /// <param name="il">The emitter.</param>
    /// <param name="storage">Where the value is.</param>
    /// <param name="shape">The shape's class, as that code names it.</param>
    /// <param name="importer">The module's importer.</param>
    /// <param name="isInScope">Whether the advised method is known not to have returned.</param>
    public Emitter Address(Emitter il, Storage storage, TypeReference shape, Importer importer, bool isInScope)
    {
        if (storage == Storage.Copy)
        {
            return il.This().Op(OpCodes.Ldflda, Generics.On(shape, Field));
        }

        var original = Emitter.Label();
        var done = Emitter.Label();
        if (Spare is not null)
        {
            il.This().Op(OpCodes.Ldfld, Generics.On(shape, UsesSpare!)).Op(OpCodes.Brfalse, original);
            il.This().Op(OpCodes.Ldflda, Generics.On(shape, Spare)).Op(OpCodes.Br, done);
            il.Mark(original);
        }

        if (isInScope)
        {
            il.This().Op(OpCodes.Ldfld, Generics.On(shape, Field));
            il.Call(importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.AtInScope)));
        }
        else
        {
            il.This().This().Op(OpCodes.Ldfld, Generics.On(shape, Field));
            il.Call(importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.At)));
        }

        return Spare is null ? il : il.Mark(done);
    }
}
