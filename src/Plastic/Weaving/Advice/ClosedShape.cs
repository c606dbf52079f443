using Mono.Cecil;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// A shape with its type arguments. It makes each reference to a member once, since many methods use the same ones.
/// </summary>
internal sealed class ClosedShape(FrameShape shape, IEnumerable<TypeReference> typeArguments)
{
    private readonly Dictionary<int, FieldReference> _fields = [];

    public FrameShape Open => shape;

    public TypeReference Type { get; } = Generics.Instantiate(shape.Type, typeArguments);

    public MethodReference Constructor => field ??= Generics.On(Type, shape.Constructor);

    public MethodReference EntryForNew => field ??= Generics.On(Type, shape.Entry.ForNew);

    public MethodReference EntryForSpare => field ??= Generics.On(Type, shape.Entry.ForSpare);

    public FieldReference FieldOf(FrameValue value)
    {
        if (!_fields.TryGetValue(value.Index, out var reference))
        {
            reference = Generics.On(Type, shape.FieldsOf(value).Field);
            _fields[value.Index] = reference;
        }

        return reference;
    }
}
