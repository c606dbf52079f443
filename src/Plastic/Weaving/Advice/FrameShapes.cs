using System.Text;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>The <see cref="FrameShape"/>s of one module. Methods share one if they keep their values alike.</summary>
internal sealed class FrameShapes(Importer importer)
{
    private readonly Dictionary<string, FrameShape> _byKey = [];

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
}
