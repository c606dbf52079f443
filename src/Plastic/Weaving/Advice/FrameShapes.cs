using System.Text;
using Mono.Cecil;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>The <see cref="FrameShape"/>s of one module. Methods share one if they keep their values alike.</summary>
internal sealed class FrameShapes(Importer importer)
{
    private readonly Dictionary<string, FrameShape> _byKey = [];
    private readonly Dictionary<(FrameShape, string), ClosedShape> _closed = [];

    public FrameShape For(FrameScope scope)
    {
        var key = new StringBuilder(scope.Result is null ? "void" : "");
        foreach (var value in scope.Values)
        {
            key.Append((int)value.Storage).Append((int)value.Typing).Append(value.HasSpare ? '+' : ' ');
        }

        var text = key.ToString();
        if (!_byKey.TryGetValue(text, out var shape))
        {
            shape = new FrameShape(importer, $"<Plastic>Shape{_byKey.Count}", scope.Values);
            _byKey[text] = shape;
        }

        return shape;
    }

    /// <summary>The shape with these type arguments.</summary>
    public ClosedShape Close(FrameShape shape, List<TypeReference> typeArguments)
    {
        var name = new StringBuilder();
        foreach (var argument in typeArguments)
        {
            if (!TryName(argument, name))
            {
                return new ClosedShape(shape, typeArguments);
            }
        }

        var key = (shape, name.ToString());
        if (!_closed.TryGetValue(key, out var closed))
        {
            closed = new ClosedShape(shape, typeArguments);
            _closed[key] = closed;
        }

        return closed;
    }

    /// <summary>Appends a name that no other type has. Returns false for the rarer kinds of type, which get none.</summary>
    private static bool TryName(TypeReference type, StringBuilder name)
    {
        switch (type)
        {
            case GenericParameter parameter:
                name.Append(parameter.Type == GenericParameterType.Method ? "!!" : "!").Append(parameter.Position);
                break;
            case GenericInstanceType instance:
                if (!instance.GenericArguments.Prepend(instance.ElementType).All(part => TryName(part, name)))
                {
                    return false;
                }

                break;
            case TypeSpecification:
                return false;
            default:
                // Two assemblies may each have a type of one name.
                name.Append(type.FullName).Append('\0').Append(type.Scope.Name);
                break;
        }

        name.Append('\0');
        return true;
    }
}
