using Plastic.Abstractions;

namespace Plastic;

/// <summary>Stands in for a field's storage.</summary>
/// <typeparam name="T">The field's type, or <see cref="object"/>.</typeparam>
[NotTransformed]
public interface IFieldConduit<T>
{
    /// <summary>Called for each read of the field.</summary>
    T Get(object instance, IInstanceContext context);

    /// <summary>Called for each write to the field, its initialiser included.</summary>
    void Set(object instance, IInstanceContext context, T value);
}
