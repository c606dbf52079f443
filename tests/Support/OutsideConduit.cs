using System.Runtime.CompilerServices;

namespace Plastic.Testing;

/// <summary>Keeps a field's values outside the object, so that an access that passes it by changes the result.</summary>
public sealed class OutsideConduit(Action<string> log = null) : IFieldConduit<object>
{
    private readonly ConditionalWeakTable<object, object> _values = [];

    public object Get(object instance, IInstanceContext context)
    {
        log?.Invoke("read");
        return _values.TryGetValue(instance, out var value) ? value : null;
    }

    public void Set(object instance, IInstanceContext context, object value)
    {
        log?.Invoke("write");
        _values.AddOrUpdate(instance, value);
    }
}
