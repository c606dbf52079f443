namespace Plastic;

/// <summary>A new class that is still being shaped. Plastic implements this.</summary>
/// <typeparam name="T">Its base class or interface.</typeparam>
public interface IPlasticClassTransformation<out T>
{
    /// <summary>The class.</summary>
    IPlasticClass PlasticClass { get; }

    /// <summary>Locks and loads the class. Later calls return the same instantiator.</summary>
    /// <exception cref="TransformationException">The class cannot be woven.</exception>
    IClassInstantiator<T> CreateInstantiator();
}
