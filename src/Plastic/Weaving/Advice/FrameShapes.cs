using System.Text;
using Plastic.Model;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The <see cref="FrameShape"/>s of one module. Where they can, methods share one per signature.
/// </summary>
internal sealed class FrameShapes
{
    private readonly Dictionary<string, FrameShape> _bySignature = [];

    public FrameShape For(FrameScope scope, MethodFacts method)
    {
        if (!scope.CanShareShape)
        {
            return new FrameShape(scope, method);
        }

        var key = KeyOf(method);
        if (!_bySignature.TryGetValue(key, out var shape))
        {
            shape = new FrameShape(scope, method);
            _bySignature[key] = shape;
        }

        return shape;
    }

    private static string KeyOf(MethodFacts method)
    {
        var key = new StringBuilder();
        Append(key, method.ReturnType);
        foreach (var parameter in method.Parameters)
        {
            Append(key, parameter.Type);
            key.Append((int)parameter.RefKind);
        }

        return key.ToString();
    }

    // The key has the assembly, because two assemblies may each have a type of one name.
    private static void Append(StringBuilder key, TypeRef type)
    {
        key.Append((int)type.Kind).Append(type.Number).Append(type.Name).Append(',').Append(type.Assembly).Append('<');
        foreach (var argument in type.Arguments)
        {
            Append(key, argument);
        }

        key.Append('>');
    }
}
