using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;

namespace Plastic.Weaving.Emit;

/// <summary>A generated instance field, whose value is kept in an <see cref="Unseen{T}"/>.</summary>
internal sealed class UnseenField
{
    private readonly FieldReference _field;
    private readonly FieldReference _value;

    public UnseenField(WovenClass woven, string name, TypeReference type)
    {
        var importer = woven.Importer;
        var wrapper = Generics.Instantiate(importer.Type(typeof(Unseen<>)).GetElementType(), [type]);
        Type = type;
        _field = woven.Own(woven.AddField(name, wrapper));
        _value = new FieldReference(nameof(Unseen<>.Value), importer.Parameter(ofMethod: false, 0), wrapper);
    }

    public TypeReference Type { get; }

    /// <summary>Pushes the value that <c>this</c> has.</summary>
    public Emitter Load(Emitter il) => il.This().Op(OpCodes.Ldflda, _field).Op(OpCodes.Ldfld, _value);

    public Emitter LoadAddress(Emitter il) => il.This().Op(OpCodes.Ldflda, _field).Op(OpCodes.Ldflda, _value);

    public void Store(Emitter il, Action pushValue)
    {
        il.This().Op(OpCodes.Ldflda, _field);
        pushValue();
        il.Op(OpCodes.Stfld, _value);
    }
}
