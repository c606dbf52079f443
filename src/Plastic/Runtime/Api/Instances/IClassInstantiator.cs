namespace Plastic;

/// <summary>Makes instances of a transformed class. It is immutable and thread-safe. Plastic implements this.</summary>
/// <typeparam name="T">An interface or base class that the host shares with the class.</typeparam>
public interface IClassInstantiator<out T>
{
    /// <summary>
    /// Makes an instance, filling constructor parameters from the context. A constructor's exception arrives as it is.
    /// </summary>
    T NewInstance();

    /// <summary>
    /// A new instantiator whose context also has this value. A second value of the same type is an error.
    /// </summary>
    IClassInstantiator<T> With<TValue>(TValue value);
}
